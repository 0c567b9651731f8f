// The story behind the real v1 Indexer's recorded replies, told in messages.

#include "lib/base/text.h"
#include "sandbox/story/yaml.h"
#include "tests/sandbox/replies.h"

namespace vtr::sandbox {
namespace {

// By the height of each message. The issuer of the recording has no trust deposit.
constexpr std::string_view kRecordedStory = R"(
10: [[eco, CreateTrustRegistry, {did: did:web:eco.example, language: en, doc_url: https://e/1,
                                 doc_digest_sri: sha256-AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=}]]
12: [[eco, CreateCredentialSchema, {
      tr_id: 1, issuer_perm_management_mode: ECOSYSTEM, verifier_perm_management_mode: OPEN,
      json_schema: {$id: https://e/cs/v1/js/VPR_CREDENTIAL_SCHEMA_ID, title: T, description: D}}]]
13: [[eco, CreateCredentialSchema, {
      tr_id: 1, issuer_perm_management_mode: OPEN, verifier_perm_management_mode: OPEN,
      json_schema: {$id: https://e/cs/v1/js/VPR_CREDENTIAL_SCHEMA_ID, title: T, description: D}}]]
14: [[eco, CreateRootPermission, {schema_id: 1, did: did:web:eco.example}]]
20: [[issuer, StartPermissionVP, {type: ISSUER, validator_perm_id: 1, did: did:web:issuer.example}]]
22: [[eco, SetPermissionVPToValidated, {id: 2}]]
24: [[issuer, CreatePermission, {schema_id: 1, type: VERIFIER, did: did:web:verifier.example}]]
30: [[eco, AddDID, {did: did:web:service.example}]]
31: [[eco, AddDID, {did: did:web:gone.example%3A8443}]]
32: [[eco, TouchDID, {did: did:web:service.example}]]
33: [[eco, RenewDID, {did: did:web:service.example}]]
34: [[eco, RemoveDID, {did: did:web:gone.example%3A8443}]]
36: [[issuer, CreateOrUpdatePermissionSession, {
      id: 0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5d6e, issuer_perm_id: 2, verifier_perm_id: 3,
      agent_perm_id: 2, wallet_agent_perm_id: 2}]]
45: [[eco, AddGovernanceFrameworkDocument, {
      tr_id: 1, version: 2, doc_language: en, doc_url: https://e/2,
      doc_digest_sri: sha256-AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=}]]
50: [[issuer, CreatePermission, {schema_id: 1, type: VERIFIER, did: did:web:other.example}],
     [eco, RevokePermission, {id: 2}]]
60: [[eco, ArchiveCredentialSchema, {id: 2, archive: true}]]
100: []
)";

TEST(RecordedShapesTest, RepliesHaveTheRecordedStatusesKeysAndTypes) {
  SKIP_WITHOUT_SHARED();
  const auto time_of = [](Height height) {
    return *ParseTime("2026-01-01T00:00:00.123Z") + absl::Seconds(5) * height;
  };
  const std::map<std::string, std::string> accounts = {
      {"eco", "verana1ecosystem0000000000000000000000000000"},
      {"issuer", "verana1issuer000000000000000000000000000000000"}};
  Ledger ledger("vna-local-1", /*production=*/true, ledger::ApiVersion::kV1, time_of(1));
  ledger.Welcome(accounts.at("eco"));
  const Yaml story = test::Must(ParseYaml(kRecordedStory));
  for (const auto& [key, messages] : story.value.object()) {
    const Height height = *ParseInt(key);
    while (ledger.height() + 1 < height) ledger.Commit(0, time_of(ledger.height() + 1));
    for (const json::Value& message : messages.array()) {
      const json::Array& parts = message.array();
      ledger.Send({parts[1].string(), accounts.at(parts[0].string()), parts[2].object()},
                  time_of(height));
    }
    ledger.Commit(0, time_of(height));
  }

  const auto is_skipped = [](const std::string& file) {
    // Other states of the server, its statistics, a schema's own text, and two lists in which the
    // real one shows an outdated row.
    constexpr std::string_view kPrefixes[] = {"stopped-",
                                              "empty-",
                                              "participants-",
                                              "cs-js-1",
                                              "cs-js-2",
                                              "perm-list-only-valid-at-99",
                                              "perm-list-when-at-99"};
    return std::ranges::any_of(kPrefixes, [&](auto prefix) { return file.starts_with(prefix); });
  };
  EXPECT_EQ(CompareWithRecording(ledger, "v1", is_skipped), 66);
}

}  // namespace
}  // namespace vtr::sandbox
