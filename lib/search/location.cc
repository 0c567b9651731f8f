#include "lib/search/location.h"

#include <unicode/locid.h>

#include <unordered_map>

#include "lib/base/embedded.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/search/text.h"

namespace vtr::search {

// ISO 3166-1, from the iso-codes package.
std::span<const EmbeddedFile> CountryFiles();

namespace {

constexpr size_t kMostPlaces = 256;
constexpr size_t kLongestPlace = 2048;

// Names in common use that neither ISO nor ICU gives.
constexpr std::pair<std::string_view, std::string_view> kOtherNames[] = {
    {"UK", "GB"},
    {"Great Britain", "GB"},
    {"Britain", "GB"},
    {"UAE", "AE"},
    {"Turkey", "TR"},
    {"Ivory Coast", "CI"},
    {"Holland", "NL"},
    {"Burma", "MM"},
    {"Swaziland", "SZ"},
    {"East Timor", "TL"},
    {"Macau", "MO"},
    {"Vatican", "VA"},
    {"Palestine", "PS"},
    {"Kosovo", "XK"},
    {"XK", "XK"},
    {"DR Congo", "CD"},
    {"Republic of Korea", "KR"},
    {"Democratic Republic of the Congo", "CD"}};

// The same for "St. Kitts & Nevis" and "Saint Kitts and Nevis", and for "U.K." and "the UK".
std::string NameKey(std::string_view name) {
  const std::string phrase = Phrase(name);
  std::string key;
  for (const std::string_view word : Split(phrase, ' ')) {
    if (word != "the" && word != "and") key += word == "st" && name.size() > 2 ? "saint" : word;
  }
  // Andorra's code.
  return phrase == " and " ? "and" : key;
}

std::unordered_map<std::string, std::string> CodesByName() {
  std::unordered_map<std::string, std::string> codes;
  const json::Value standard = *json::Parse(CountryFiles().front().bytes);
  for (const json::Value& country : standard["3166-1"].array()) {
    const std::string& code = country["alpha_2"].string();
    for (const char* member : {"alpha_2", "alpha_3", "name", "official_name", "common_name"}) {
      codes.emplace(NameKey(country[member].string()), code);
    }
    icu::UnicodeString display;
    icu::Locale("", code.c_str()).getDisplayCountry(icu::Locale::getEnglish(), display);
    std::string name;
    codes.emplace(NameKey(display.toUTF8String(name)), code);
  }
  for (const auto& [name, code] : kOtherNames) codes.emplace(NameKey(name), code);
  codes.erase("");
  return codes;
}

const std::string* KnownCode(std::string_view text) {
  static const auto& codes = *new auto(CodesByName());
  const auto found = codes.find(NameKey(text));
  return found == codes.end() ? nullptr : &found->second;
}

void AddNames(const json::Value& holder, std::initializer_list<std::string_view> members,
              bool may_be_object, std::vector<std::string>& names) {
  for (const std::string_view member : members) {
    for (const json::Value& value : holder[member].elements()) {
      // schema.org allows {"@type": "Country", "name": "France"}.
      const std::string& name =
          (may_be_object && value.is_object() ? value["name"] : value).string();
      if (!Trim(name).empty() && name.size() <= kLongestPlace && names.size() < kMostPlaces) {
        names.push_back(name);
      }
    }
  }
}

void AddPlaces(const json::Value& holder, int levels_below, Places& places) {
  AddNames(holder, {"countryCode", "controllerCountryCode", "country", "addressCountry"}, true,
           places.countries);
  AddNames(holder, {"legalJurisdiction", "controllerJurisdiction", "region", "addressRegion"}, true,
           places.regions);
  AddNames(holder, {"city", "addressLocality"}, true, places.cities);
  AddNames(holder, {"address"}, false, places.addresses);
  if (levels_below == 0) return;
  for (const std::string_view member : {"address", "location"}) {
    for (const json::Value& inner : holder[member].elements()) {
      if (inner.is_object()) AddPlaces(inner, levels_below - 1, places);
    }
  }
}

}  // namespace

std::string CountryCode(std::string_view text) {
  const std::string* code = KnownCode(text);
  return code != nullptr ? *code : Fold(text);
}

Places PlacesIn(const json::Value& claims) {
  Places places;
  AddPlaces(claims, /*levels_below=*/2, places);
  return places;
}

Location LocationIn(const json::Value& claims) {
  const Places places = PlacesIn(claims);
  const auto first = [](const auto& names) { return names.empty() ? std::string() : names[0]; };
  Location location{first(places.countries), first(places.regions), first(places.cities)};
  if (const std::string* code = KnownCode(location.country)) location.country = *code;
  return location;
}

}  // namespace vtr::search
