#include "lib/acdc/credential.h"

#include "lib/acdc/profiles.h"
#include "lib/cesr/said.h"
#include "lib/keri/registry.h"

namespace vtr::acdc {
namespace {

Status CheckBlock(const cesr::Message& message, std::string_view name) {
  const std::string& said = message.body[name]["d"].string();
  return said.empty() ? Status() : cesr::CheckSaid(cesr::BlockOf(message.bytes, name), said);
}

void ReadEdges(const json::Value& block, Credential& credential) {
  for (const auto& [name, edge] : block.object()) {
    if (name == "d" || name == "u" || (name == "o" && edge == "AND")) continue;
    if (!edge["n"].is_string() || !(edge["o"].is_null() || edge["o"].is_string())) {
      credential.is_opaque = true;
      continue;
    }
    credential.edges.push_back({name, edge["n"].string(), edge["s"].string(), edge["o"].string()});
  }
}

}  // namespace

Result<Credential> ReadCredential(cesr::Message message) {
  const json::Value& body = message.body;
  RETURN_IF_ERROR(cesr::CheckSaid(message.bytes, body["d"].string()));
  RETURN_IF_ERROR(CheckBlock(message, "a"));
  RETURN_IF_ERROR(CheckBlock(message, "e"));
  if (body["e"].object().size() > kMostEdges + 1 ||
      message.attached.endorsements.size() > kMostEndorsements) {
    return Fail(Code::kLimitExceeded, "{} has too many edges or signers", body["d"].string());
  }
  const Profile* profile = ProfileOf(body["s"].string());
  Credential credential{.said = body["d"].string(),
                        .issuer = body["i"].string(),
                        .registry = body["ri"].string(),
                        .schema = body["s"].string(),
                        .issuee = body["a"]["i"].string(),
                        .kind = profile ? profile->kind : Kind::kOther,
                        .is_opaque = !body["a"].is_object() || body["e"].is_string(),
                        .has_wrong_rules_said = !CheckBlock(message, "r").ok()};
  ReadEdges(body["e"], credential);
  credential.message = std::move(message);
  return credential;
}

Status Prove(const Credential& credential, keri::Archive& archive) {
  const Result<keri::Log>& issuer = archive.LogOf(credential.issuer);
  RETURN_IF_ERROR(issuer);
  RETURN_IF_ERROR(keri::CheckIssuance(archive, *issuer, credential.registry, credential.said));
  for (const cesr::Endorsement& endorsement : credential.message.attached.endorsements) {
    if (endorsement.signer != credential.issuer) continue;
    const keri::KeyState* state = issuer->StateAt(endorsement.event);
    if (state == nullptr) {
      return Fail(Code::kBadSignature, "its signature names keys that its issuer never had");
    }
    RETURN_IF_ERROR(
        keri::CheckSignatures(credential.message.bytes, endorsement.signatures, *state));
  }
  return {};
}

}  // namespace vtr::acdc
