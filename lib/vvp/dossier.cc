#include "lib/vvp/dossier.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"
#include "lib/json/parse.h"
#include "lib/keri/registry.h"
#include "lib/vvp/chain.h"

namespace vtr::vvp {
namespace {

constexpr char kProofMissing[] = "ACDC_PROOF_MISSING";

// Credentials in plain JSON: alone, in an array, or under "credentials".
bool IsBareJson(std::string_view text) {
  const Result<json::Value> parsed = json::Parse(text);
  if (!parsed.ok()) return false;
  const json::Value& list = parsed->Find("credentials") ? (*parsed)["credentials"] : *parsed;
  return !list.elements().empty() && std::ranges::all_of(list.elements(), [](const auto& each) {
    return each["d"].is_string() && each["i"].is_string() && each["s"].is_string();
  });
}

// Returns whether there is a graph to go on with.
bool ReadStream(std::string_view text, Dossier& dossier, keri::Archive& archive) {
  Result<std::vector<cesr::Message>> messages = cesr::ParseStream(text);
  if (!messages.ok() && IsBareJson(text)) {
    Refute(dossier.proofs, kProofMissing, "the dossier is plain JSON, which proves no issuance");
    return false;
  }
  if (!messages.ok()) {
    Object(dossier.structure, "DOSSIER_PARSE_FAILED", "the dossier", messages.error());
    return false;
  }
  Result<acdc::Graph> graph = acdc::Graph::Gather(*messages);
  if (!graph.ok()) {
    Object(dossier.proofs, "ACDC_SAID_MISMATCH", "a credential", graph.error());
    return false;
  }
  if (const Status added = archive.Add(*std::move(messages)); !added.ok()) {
    Object(dossier.proofs, "KERI_STATE_INVALID", "the dossier", added.error());
    return false;
  }
  dossier.graph = *std::move(graph);
  const Result<const acdc::Credential*> root = dossier.graph.Root();
  if (!root.ok()) Object(dossier.structure, "DOSSIER_GRAPH_INVALID", "the dossier", root.error());
  dossier.root = root.ok() ? *root : nullptr;
  return root.ok();
}

// Nothing that was left unchecked may pass as valid.
void SkipTheRest(Dossier& dossier, std::string_view why) {
  for (Claim* claim : {&dossier.structure, &dossier.proofs, &dossier.chain, &dossier.revocation}) {
    if (claim->status == kValid) *claim = Skipped(claim->rule, why);
  }
}

void CheckStructure(Dossier& dossier, const acdc::Schemas& schemas) {
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    if (const Status valid = schemas.Validate(credential); !valid.ok()) {
      Object(dossier.structure, "DOSSIER_GRAPH_INVALID", said, valid.error());
    }
    if (credential.is_opaque) {
      Doubt(dossier.structure, said + ": its attributes or edges are not disclosed");
    }
  }
  Cite(dossier.structure, "root " + dossier.root->said);
}

void CheckProofs(Dossier& dossier, keri::Archive& archive) {
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    const Status proven = acdc::Prove(credential, archive);
    if (proven.ok()) continue;
    const Result<keri::Log>& log = archive.LogOf(credential.issuer);
    const bool is_broken = !log.ok() && log.error().code != Code::kNotFound;
    Object(dossier.proofs, is_broken ? "KERI_STATE_INVALID" : kProofMissing, said, proven.error());
  }
}

void CheckRevocation(Dossier& dossier, keri::Archive& archive, Sources& sources,
                     const Policy& policy) {
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    const Result<keri::Log>& log = archive.LogOf(credential.issuer);
    if (log.ok() && keri::IsRevoked(*log, said)) {
      Refute(dossier.revocation, "CREDENTIAL_REVOKED", said + " is revoked");
    } else if (const std::string doubt =
                   sources.DoubtOn(credential.issuer, !policy.takes_dossier_as_current);
               !doubt.empty()) {
      Doubt(dossier.revocation, fmt::format("{}: {}", said, doubt));
    }
  }
  for (const std::string& host : sources.Confirmers())
    Cite(dossier.revocation, "logs from " + host);
}

// Where no witnesses are named, the OOBI is enough for a signer's log.
void KeepSignerLog(const std::string& aid, Dossier& dossier, keri::Archive& archive,
                   Sources& sources, const Policy& policy) {
  const Result<keri::Log>& log = archive.LogOf(aid);
  if (log.ok()) dossier.signer_logs.try_emplace(aid, *log);
  const bool is_absent = !log.ok() && log.error().code == Code::kNotFound;
  const bool needs_witness = !policy.witnesses.empty() && !policy.takes_dossier_as_current;
  if (is_absent && !needs_witness) return;
  std::string doubt = sources.DoubtOn(aid, needs_witness);
  if (!doubt.empty()) dossier.signer_doubts.try_emplace(aid, std::move(doubt));
}

std::vector<std::string> SignersOf(const Dossier& dossier) {
  std::vector<std::string> signers = {dossier.root->issuer};
  for (const char* edge : {"delsig", "vetting"}) {
    const acdc::Credential* target = dossier.graph.Follow(*dossier.root, edge);
    if (target != nullptr && !target->issuee.empty()) signers.push_back(target->issuee);
  }
  return signers;
}

}  // namespace

bool Dossier::IsSound() const {
  return structure.status == kValid && proofs.status == kValid && chain.status == kValid &&
         revocation.status == kValid;
}

std::vector<std::string> SaidsIn(std::string_view url) {
  std::vector<std::string> saids;
  for (const std::string_view segment : Split(url.substr(0, url.find_first_of("?#")), '/')) {
    const std::string_view stem = segment.substr(0, segment.find('.'));
    if (stem.size() == cesr::kIdentifierSize && stem[0] == 'E') saids.emplace_back(stem);
  }
  return saids;
}

Dossier UnreadDossier(std::string_view why) {
  Dossier dossier;
  SkipTheRest(dossier, why);
  return dossier;
}

Dossier LoadDossier(const std::string& url, const Oobi& oobi, const Signer& signer,
                    const Surroundings& given) {
  Dossier dossier;
  keri::Archive archive;
  const Result<std::string> text = std::move(given.fetch(Resource::kDossier, {url})[0]);
  if (!text.ok()) {
    Doubt(dossier.structure, "the dossier could not be fetched: " + text.error().message,
          "DOSSIER_FETCH_FAILED");
  }
  if (!text.ok() || !ReadStream(*text, dossier, archive)) {
    SkipTheRest(dossier, "the dossier could not be read");
    return dossier;
  }
  dossier.bytes = text->size();
  const std::vector<std::string> named = SaidsIn(url);
  if (!named.empty() && std::ranges::count(named, dossier.root->said) == 0) {
    Refute(dossier.structure, "DOSSIER_GRAPH_INVALID",
           fmt::format("the URL names the dossier {}, but serves {}", Quote(named.back()),
                       dossier.root->said));
  }
  CheckStructure(dossier, given.schemas);

  const std::vector<std::string> signers = SignersOf(dossier);
  std::vector<std::string> aids = signers;
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    aids.push_back(credential.issuer);
  }
  Sources sources(archive, std::move(aids), given.policy, given.fetch, oobi.host);
  sources.Absorb(signer.stream, oobi.url);
  if (dossier.structure.status != kInvalid) sources.Consult();

  CheckProofs(dossier, archive);
  CheckChain(dossier, archive, given.policy);
  CheckRevocation(dossier, archive, sources, given.policy);
  for (const std::string& aid : signers)
    KeepSignerLog(aid, dossier, archive, sources, given.policy);
  return dossier;
}

}  // namespace vtr::vvp
