#include "lib/vvp/claim.h"

#include "lib/keri/archive.h"

namespace vtr::vvp {

void Adopt(Claim& parent, Claim child, bool required) {
  child.required = required;
  if (required && child.status != kValid && parent.status != kInvalid) parent.status = child.status;
  parent.children.push_back(std::move(child));
}

void Refute(Claim& claim, std::string_view code, std::string detail) {
  Adopt(claim, {.status = kInvalid, .code = std::string(code), .detail = std::move(detail)});
}

void Doubt(Claim& claim, std::string detail, std::string_view code) {
  Adopt(claim, {.status = kIndeterminate, .code = std::string(code), .detail = std::move(detail)});
}

void Object(Claim& claim, std::string_view code, std::string_view subject, const Error& error) {
  std::string detail = fmt::format("{}: {}", subject, error.message);
  if (!keri::IsDoubt(error)) return Refute(claim, code, std::move(detail));
  Doubt(claim, std::move(detail));
}

void Cite(Claim& claim, std::string evidence) { Adopt(claim, {.detail = std::move(evidence)}); }

Claim Skipped(std::string_view name, std::string_view why) {
  Claim claim = ClaimOf(name);
  Doubt(claim, fmt::format("skipped: {}", why));
  return claim;
}

bool IsRecoverable(std::string_view code) {
  return code == "DOSSIER_FETCH_FAILED" || code == "KERI_RESOLUTION_FAILED" ||
         code == "VETTER_CERTIFICATION_MISSING";
}

}  // namespace vtr::vvp
