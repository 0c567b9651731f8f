#include "lib/vvp/numbers.h"

#include <algorithm>
#include <set>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::vvp {
namespace {

// Every code of one or two digits is here, so any other has three.
constexpr std::string_view kCountries =
    " 1:USA 7:RUS 20:EGY 27:ZAF 30:GRC 31:NLD 32:BEL 33:FRA 34:ESP 36:HUN 39:ITA 40:ROU 41:CHE"
    " 43:AUT 44:GBR 45:DNK 46:SWE 47:NOR 48:POL 49:DEU 51:PER 52:MEX 53:CUB 54:ARG 55:BRA 56:CHL"
    " 57:COL 58:VEN 60:MYS 61:AUS 62:IDN 63:PHL 64:NZL 65:SGP 66:THA 81:JPN 82:KOR 84:VNM 86:CHN"
    " 90:TUR 91:IND 92:PAK 93:AFG 94:LKA 95:MMR 98:IRN 212:MAR 213:DZA 216:TUN 233:GHA 234:NGA"
    " 254:KEN 351:PRT 352:LUX 353:IRL 354:ISL 356:MLT 357:CYP 358:FIN 359:BGR 370:LTU 371:LVA"
    " 372:EST 380:UKR 381:SRB 385:HRV 386:SVN 420:CZE 421:SVK 852:HKG 880:BGD 886:TWN 965:KWT"
    " 966:SAU 971:ARE 972:ISR 974:QAT";

std::string_view CountryOfCode(std::string_view code) {
  const size_t at = kCountries.find(fmt::format(" {}:", code));
  return at == std::string_view::npos ? "" : kCountries.substr(at + code.size() + 2, 3);
}

bool IsInRange(const json::Value& numbers, std::string_view number) {
  const std::string first = ReadPhoneNumber(numbers["rangeStart"].string());
  const std::string last = ReadPhoneNumber(numbers["rangeEnd"].string());
  return !number.empty() && first.size() == number.size() && last.size() == number.size() &&
         first <= number && number <= last;
}

}  // namespace

std::string ReadPhoneNumber(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.size() > 15 || !std::ranges::all_of(text, IsDigit)) return "";
  return std::string("+").append(text);
}

std::string NumberOfUri(std::string_view uri) {
  if (const size_t bracket = uri.rfind('<'); bracket != uri.npos) uri.remove_prefix(bracket + 1);
  uri = Trim(uri);
  const std::string scheme = LowerAscii(uri.substr(0, uri.find(':') + 1));
  if (scheme != "sip:" && scheme != "sips:" && scheme != "tel:") return "";
  uri.remove_prefix(scheme.size());
  std::string user = PercentDecode(uri.substr(0, uri.find_first_of("@;>"))).value_or("");
  std::erase_if(user,
                [](char c) { return std::string_view("-.() ").find(c) != std::string::npos; });
  return ReadPhoneNumber(user);
}

bool Covers(const json::Value& numbers, std::string_view number) {
  const auto is_it = [&](const json::Value& each) {
    return !number.empty() && ReadPhoneNumber(each.string()) == number;
  };
  return IsInRange(numbers, number) || std::ranges::any_of(numbers["tn"].array(), is_it);
}

bool IsSubset(const json::Value& numbers, const json::Value& of) {
  std::set<std::string> listed;
  for (const json::Value& each : of["tn"].array()) listed.insert(ReadPhoneNumber(each.string()));
  const auto is_covered = [&](const json::Value& each) {
    const std::string number = ReadPhoneNumber(each.string());
    return listed.contains(number) || IsInRange(of, number);
  };
  if (!std::ranges::all_of(numbers["tn"].array(), is_covered)) return false;
  const std::string first = ReadPhoneNumber(numbers["rangeStart"].string());
  const std::string last = ReadPhoneNumber(numbers["rangeEnd"].string());
  if (first == last) return first.empty() || Covers(of, first);
  return IsInRange(of, first) && IsInRange(of, last);
}

std::string_view CallingCodeOf(std::string_view number) {
  const std::string_view digits = number.substr(number.empty() ? 0 : 1);
  for (const size_t size : {1, 2}) {
    if (!CountryOfCode(digits.substr(0, size)).empty()) return digits.substr(0, size);
  }
  return digits.substr(0, 3);
}

std::string_view CountryOf(std::string_view number) { return CountryOfCode(CallingCodeOf(number)); }

}  // namespace vtr::vvp
