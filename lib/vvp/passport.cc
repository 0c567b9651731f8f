#include "lib/vvp/passport.h"

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/cesr/primitive.h"
#include "lib/http/url.h"
#include "lib/json/parse.h"
#include "lib/vvp/numbers.h"

namespace vtr::vvp {
namespace {

constexpr char kParseFailed[] = "PASSPORT_PARSE_FAILED";
constexpr char kIdentityInvalid[] = "VVP_IDENTITY_INVALID";
// Between the header's times and the PASSporT's, and of a callee's clock.
constexpr int64_t kDriftSeconds = 5;
constexpr int64_t kLatestTime = int64_t{1} << 40;

json::Value DecodePart(std::string_view part) {
  const std::optional<std::string> bytes = Base64UrlDecode(part);
  Result<json::Value> parsed = json::Parse(bytes.value_or(""));
  return parsed.ok() ? *std::move(parsed) : json::Value();
}

std::optional<int64_t> TimeOf(const json::Value& value) {
  const std::optional<int64_t> time = value.integer();
  return time >= 0 && time < kLatestTime ? time : std::nullopt;
}

bool HasTimes(const json::Value& claims) {
  return TimeOf(claims["iat"]) && (claims["exp"].is_null() || TimeOf(claims["exp"]));
}

std::optional<Oobi> OobiOf(std::string url) {
  if (const size_t hash = url.find('#'); url.starts_with("did:web:") && hash != url.npos) {
    const std::string host = PercentDecode(url.substr(8, hash - 8)).value_or("");
    url = fmt::format("https://{}/oobi/{}", host, url.substr(hash + 1));
  }
  Result<http::Url> parsed = http::ParseUrl(url);
  if (!parsed.ok() || !parsed->scheme.starts_with("http")) return std::nullopt;
  const size_t at = parsed->path.find("/oobi/");
  if (at == std::string::npos) return std::nullopt;
  const std::string_view aid = Split(std::string_view(parsed->path).substr(at + 6), '/')[0];
  if (aid.size() != cesr::kIdentifierSize) return std::nullopt;
  return Oobi{
      std::move(url), std::string(aid),
      fmt::format("{}://{}{}", parsed->scheme, parsed->Authority(), parsed->path.substr(0, at))};
}

// JWS, CESR, or a CESR code glued before JWS, as some signers write it.
std::vector<std::string> SignaturesOf(std::string_view text) {
  std::vector<std::string> readings;
  const auto add = [&](std::optional<std::string> bytes) {
    if (bytes && bytes->size() == 64) readings.push_back(*std::move(bytes));
  };
  add(Base64UrlDecode(text));
  if (text.size() != cesr::kSignatureSize) return readings;
  const std::string_view code = text.substr(0, 2);
  if (code == "0B" || code == "AA") add(cesr::Decode(text, 2));
  if (code == "AA" || (code >= "0A" && code <= "0D")) add(Base64UrlDecode(text.substr(2)));
  return readings;
}

Status ReadNumbers(Passport& passport, Call::Party party) {
  const json::Value& claims = passport.claims;
  const bool are_optional = party == Call::Party::kCallee;
  if (!are_optional || !claims["orig"].is_null()) {
    const json::Array& origins = claims["orig"]["tn"].array();
    if (origins.size() == 1) passport.origin = ReadPhoneNumber(origins[0].string());
    if (passport.origin.empty()) return Error{Code::kInvalid, "orig.tn must list one number"};
  }
  if (are_optional && claims["dest"].is_null()) return {};
  for (const json::Value& number : claims["dest"]["tn"].array()) {
    passport.destinations.push_back(ReadPhoneNumber(number.string()));
  }
  if (!passport.destinations.empty() && std::ranges::count(passport.destinations, "") == 0) {
    return {};
  }
  return Error{Code::kInvalid, "dest.tn must list telephone numbers"};
}

Status ReadClaims(Passport& passport, Call::Party party) {
  const json::Value& claims = passport.claims;
  if (!HasTimes(claims)) return Error{Code::kInvalid, "iat and exp must be whole seconds"};
  passport.issued = TimeOf(claims["iat"]).value_or(0);
  passport.expires = TimeOf(claims["exp"]);
  RETURN_IF_ERROR(ReadNumbers(passport, party));
  passport.dossier_url = claims["evd"].string();
  const json::Array& attested = claims["attest"]["creds"].array();
  if (passport.dossier_url.empty() && !attested.empty() &&
      attested[0].string().starts_with("evd:")) {
    passport.dossier_url = attested[0].string().substr(4);
  }
  for (const json::Value& line : claims["card"].elements()) {
    if (!line.is_string()) return Error{Code::kInvalid, "card must list vCard lines"};
    passport.card.push_back(line.string());
  }
  passport.goal = claims["goal"].string();
  if (claims["goal"].is_null() || claims["goal"].is_string()) return {};
  return Error{Code::kInvalid, "goal must be a string"};
}

}  // namespace

Result<Identity, Fault> ReadIdentity(const Call& call, const Policy& policy) {
  const std::string_view text = Trim(call.identity);
  if (text.empty()) return Fault{"VVP_IDENTITY_MISSING", "the VVP-Identity header is missing"};
  const json::Value header = text.size() <= kLargestToken ? DecodePart(text) : json::Value();
  if (!header.is_object()) return Fault{kIdentityInvalid, "VVP-Identity is not base64url JSON"};
  for (const char* field : {"ppt", "kid", "evd"}) {
    if (!header[field].string().empty()) continue;
    return Fault{kIdentityInvalid, fmt::format("VVP-Identity has no {}", field)};
  }
  if (!HasTimes(header)) {
    return Fault{kIdentityInvalid, "VVP-Identity's iat and exp must be whole seconds"};
  }
  Identity identity{header["ppt"].string(), header["kid"].string(),
                    TimeOf(header["iat"]).value_or(0), TimeOf(header["exp"])};
  if (absl::FromUnixSeconds(identity.issued) > call.now + policy.clock_skew) {
    return Fault{kIdentityInvalid, "VVP-Identity's iat is in the future"};
  }
  return identity;
}

Result<Passport, Fault> ReadPassport(std::string_view token, Call::Party party,
                                     const Policy& policy) {
  if (token.empty()) return Fault{"PASSPORT_MISSING", "the PASSporT is missing"};
  if (token.size() > kLargestToken) return Fault{kParseFailed, "the PASSporT is too large"};
  const std::vector<std::string_view> parts = Split(token, '.');
  const json::Value header = DecodePart(parts[0]);
  if (parts.size() != 3 || !header["alg"].is_string()) {
    return Fault{kParseFailed, "the PASSporT is not a JWT"};
  }
  if (header["alg"] != "EdDSA") {
    return Fault{"PASSPORT_FORBIDDEN_ALG",
                 fmt::format("forbidden algorithm {}: only EdDSA is allowed",
                             Quote(header["alg"].string()))};
  }
  Passport passport{.signed_part = std::string(token.substr(0, token.rfind('.'))),
                    .signatures = SignaturesOf(parts[2]),
                    .ppt = header["ppt"].string(),
                    .kid = header["kid"].string(),
                    .claims = DecodePart(parts[1])};
  const bool may_lack_type = header["typ"].is_null() && !policy.requires_exp_and_typ;
  if (passport.ppt != "vvp" || passport.kid.empty() || header.Find("crit") != nullptr ||
      (header["typ"] != "passport" && !may_lack_type)) {
    return Fault{kParseFailed, "its header must have ppt vvp, typ passport, a kid, and no crit"};
  }
  if (const Status read = ReadClaims(passport, party); !read.ok()) {
    return Fault{kParseFailed, read.error().message};
  }
  std::optional<Oobi> oobi = OobiOf(passport.kid);
  if (!oobi) {
    return Fault{kIdentityInvalid, fmt::format("the kid {} is not an OOBI: https://HOST/oobi/AID",
                                               Quote(passport.kid))};
  }
  passport.oobi = *std::move(oobi);
  return passport;
}

Claim CheckBinding(const Passport& passport, const Identity& identity) {
  Claim claim = ClaimOf("binding_valid");
  const auto require = [&](bool holds, std::string_view field) {
    if (holds) return;
    Refute(claim, kParseFailed, fmt::format("{} differs from that of VVP-Identity", field));
  };
  require(passport.ppt == identity.ppt, "ppt");
  require(passport.kid == identity.kid, "kid");
  require(std::abs(passport.issued - identity.issued) <= kDriftSeconds, "iat");
  if (passport.expires && identity.expires) {
    require(std::abs(*passport.expires - *identity.expires) <= kDriftSeconds, "exp");
  }
  if (passport.expires && *passport.expires <= passport.issued) {
    Refute(claim, kParseFailed, "exp is not after iat");
  }
  return claim;
}

Claim CheckTiming(const Passport& passport, const Identity& identity, const Call& call,
                  const Policy& policy) {
  Claim claim = ClaimOf("timing_valid");
  const auto require = [&](bool holds, const char* otherwise) {
    if (!holds) Refute(claim, "PASSPORT_EXPIRED", otherwise);
  };
  const bool is_callee = call.party == Call::Party::kCallee;
  const absl::Time issued = absl::FromUnixSeconds(passport.issued);
  const absl::Time expires =
      passport.expires ? absl::FromUnixSeconds(*passport.expires) : issued + policy.longest_life;
  const absl::Duration grace =
      is_callee && passport.expires ? absl::ZeroDuration() : policy.clock_skew;
  require(passport.expires || !(identity.expires || policy.requires_exp_and_typ),
          "the PASSporT has no exp");
  require(expires - issued <= policy.longest_life, "the PASSporT is valid for too long");
  require(call.now <= expires + grace, "the PASSporT has expired");
  require(policy.replay_window == absl::ZeroDuration() || call.now - issued <= policy.replay_window,
          "the PASSporT is older than the replay window");
  require(issued <= call.now + absl::Seconds(kDriftSeconds) +
                        (is_callee ? absl::ZeroDuration() : policy.clock_skew),
          "its iat is in the future");
  return claim;
}

}  // namespace vtr::vvp
