#include <algorithm>

#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

ledger::GovernanceDocument DocumentIn(Fields& fields, std::string_view language_field) {
  return {fields.Language(language_field), fields.Uri("doc_url"), fields.Sri("doc_digest_sri")};
}

// Makes the version if it is the next one. A document replaces any in its language.
void FileDocument(Transaction& tx, TrustRegistry& registry, int64_t version,
                  ledger::GovernanceDocument document) {
  Counters& counters = tx.changes.counters;
  if (version > std::ssize(registry.versions)) {
    registry.versions.push_back({.version = version});
    registry.stamps[{version, ""}] = {++counters.last_version, tx.now};
  }
  registry.stamps[{version, document.language}] = {++counters.last_document, tx.now};
  auto& documents = registry.versions[version - 1].documents;
  std::erase_if(documents, [&](const auto& old) { return old.language == document.language; });
  documents.push_back(std::move(document));
}

// Checks the fields too, so it comes after the last is read.
Ruling<TrustRegistry> OwnRegistry(Transaction& tx, const std::string& field) {
  const int64_t id = tx.fields.Id(field);
  RETURN_IF_ERROR(tx.CheckFields());
  ASSIGN_OR_RETURN(TrustRegistry registry, tx.GetTrustRegistry(id, field));
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, registry.controller, "the registry's controller"));
  return registry;
}

}  // namespace

Check CreateTrustRegistry(Transaction& tx) {
  TrustRegistry registry = {{.did = tx.fields.Did("did"),
                             .controller = tx.signer,
                             .aka = tx.fields.Uri("aka?"),
                             .deposit = tx.PriceOf(tx.Whole("trust_registry_trust_deposit")),
                             .active_version = 1}};
  const ledger::GovernanceDocument document = DocumentIn(tx.fields, "language");
  RETURN_IF_ERROR(tx.CheckFields());
  RETURN_IF_ERROR(Adjust(tx, tx.signer, registry.deposit));
  registry.language = document.language;
  FileDocument(tx, registry, 1, document);
  registry.versions[0].active_since = tx.now;
  tx.Put(std::move(registry));
  return {};
}

Check AddGovernanceDocument(Transaction& tx) {
  const ledger::GovernanceDocument document = DocumentIn(tx.fields, "doc_language");
  const int64_t version = tx.fields.Number("version", 1, 1'000'000);
  ASSIGN_OR_RETURN(TrustRegistry registry, OwnRegistry(tx, "tr_id"));
  const int64_t next = std::ssize(registry.versions) + 1;
  if (version <= registry.active_version || version > next) {
    return tx.Blame("version", "version must be past the active one, {}, and at most {}",
                    registry.active_version, next);
  }
  FileDocument(tx, registry, version, document);
  tx.Put(std::move(registry));
  return {};
}

Check IncreaseActiveVersion(Transaction& tx) {
  ASSIGN_OR_RETURN(TrustRegistry registry, OwnRegistry(tx, "id"));
  const int64_t version = ++registry.active_version;
  if (version > std::ssize(registry.versions)) {
    return tx.Refuse(kBasic, "there is no version {}", version);
  }
  ledger::GovernanceVersion& framework = registry.versions[version - 1];
  if (std::ranges::count(framework.documents, registry.language,
                         &ledger::GovernanceDocument::language) == 0) {
    return tx.Refuse(kBasic, "version {} has no document in the registry's language, {}", version,
                     registry.language);
  }
  framework.active_since = tx.now;
  tx.Put(std::move(registry));
  return {};
}

Check UpdateTrustRegistry(Transaction& tx) {
  const std::string did = tx.fields.Did("did");
  const std::string aka = tx.fields.Uri("aka?");
  ASSIGN_OR_RETURN(TrustRegistry registry, OwnRegistry(tx, "id"));
  registry.did = did;
  registry.aka = aka;
  tx.Put(std::move(registry));
  return {};
}

Check ArchiveTrustRegistry(Transaction& tx) {
  const bool archive = tx.fields.Flag("archive");
  ASSIGN_OR_RETURN(TrustRegistry registry, OwnRegistry(tx, "id"));
  RETURN_IF_ERROR(SetArchived(tx, archive, registry.archived));
  tx.Put(std::move(registry));
  return {};
}

}  // namespace vtr::sandbox::vpr
