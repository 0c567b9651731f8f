#include "lib/vvp/brand.h"

#include <algorithm>

#include "lib/base/text.h"

namespace vtr::vvp {
namespace {

// Of a vCard: NAME[;PARAMETER=VALUE…]:VALUE.
struct CardLine {
  // In lower case.
  std::string name;
  std::string value;
  std::string hash;
};

CardLine ReadCardLine(std::string_view text) {
  const size_t colon = std::min(text.find(':'), text.size());
  const std::vector<std::string_view> head = Split(text.substr(0, colon), ';');
  CardLine line{LowerAscii(head[0]), std::string(text.substr(std::min(colon + 1, text.size())))};
  for (const std::string_view parameter : head) {
    if (LowerAscii(parameter).starts_with("hash=")) line.hash += parameter.substr(5);
  }
  return line;
}

std::vector<CardLine> LinesOf(const acdc::Credential& brand) {
  constexpr std::pair<const char*, const char*> kScalars[] = {{"org", "brandName"},
                                                              {"fn", "brandDisplayName"},
                                                              {"nickname", "brandDisplayName"},
                                                              {"logo", "logoUrl"},
                                                              {"url", "websiteUrl"}};
  std::vector<CardLine> lines;
  for (const json::Value& line : brand.attributes()["vcard"].array()) {
    lines.push_back(ReadCardLine(line.string()));
  }
  if (!lines.empty()) return lines;
  for (const auto& [name, field] : kScalars) {
    const json::Value& value = brand.attributes()[field];
    if (value.is_string()) lines.push_back({name, value.string()});
  }
  return lines;
}

bool IsBacked(const CardLine& line, const std::vector<CardLine>& proven) {
  return std::ranges::any_of(proven, [&](const CardLine& each) {
    return each.name == line.name && each.value == line.value &&
           (each.hash.empty() || each.hash == line.hash);
  });
}

}  // namespace

Brand BrandOn(const std::vector<std::string>& card) {
  std::map<std::string, CardLine> lines;
  for (const std::string& text : card) {
    const CardLine line = ReadCardLine(text);
    lines.try_emplace(line.name, line);
  }
  Brand brand{.logo_url = lines["logo"].value, .logo_hash = lines["logo"].hash};
  for (const char* name : {"org", "nickname", "fn"}) {
    if (brand.name.empty()) brand.name = lines[name].value;
  }
  return brand;
}

Claim CheckBrand(const Case& given) {
  constexpr char kCode[] = "BRAND_CREDENTIAL_INVALID";
  const Dossier& dossier = given.dossier;
  Claim claim = given.Resting("brand_verified");
  if (dossier.brand == nullptr || dossier.brand->is_opaque) {
    if (dossier.root != nullptr && !dossier.root->is_opaque &&
        std::ranges::count(dossier.root->edges, "bownr", &acdc::Edge::name) == 0) {
      Refute(claim, kCode, "the PASSporT has a card, and the dossier has no brand");
    } else if (claim.status == kValid) {
      Doubt(claim, "the brand's credential cannot be read");
    }
    return claim;
  }
  if (dossier.vetting != nullptr && dossier.brand->issuee != dossier.vetting->issuee) {
    Refute(claim, kCode, "the brand's credential was issued to another organisation");
  }
  const std::vector<CardLine> proven = LinesOf(*dossier.brand);
  bool shows_logo = false;
  for (const std::string& text : given.passport.card) {
    const CardLine line = ReadCardLine(text);
    shows_logo |= line.name == "logo";
    if (IsBacked(line, proven)) continue;
    Refute(claim, kCode, fmt::format("the brand's credential lacks the line {}", Quote(text)));
    return claim;
  }
  const auto is_hashed = [](const CardLine& line) {
    return line.name == "logo" && !line.hash.empty();
  };
  if (!shows_logo && std::ranges::any_of(proven, is_hashed)) {
    Refute(claim, kCode, "the card leaves out the brand's logo");
  }
  Cite(claim, "brand " + dossier.brand->said);
  return claim;
}

bool IsSameBrand(const acdc::Credential& licensed, const acdc::Credential& owned) {
  const std::vector<CardLine> proven = LinesOf(owned);
  return std::ranges::all_of(LinesOf(licensed),
                             [&](const CardLine& line) { return IsBacked(line, proven); });
}

}  // namespace vtr::vvp
