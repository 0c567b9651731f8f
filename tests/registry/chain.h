#pragma once

#include <absl/strings/str_replace.h>
#include <gmock/gmock.h>

#include "lib/base/text.h"
#include "sandbox/ledger.h"
#include "sandbox/story/yaml.h"
#include "tests/support/results.h"

namespace vtr::sandbox::vpr {

inline constexpr int64_t kToken = 1'000'000;
// The last has no tokens.
inline constexpr std::array kParties = {"eco",   "grantor",   "issuer",   "verifier", "holder",
                                        "agent", "applicant", "stranger", "pauper"};

inline std::string AccountOf(std::string_view party) {
  return party == kGovernance ? std::string(party) : fmt::format("verana1{:0<12}", party);
}

// A ledger that takes lines such as "eco AddDID {did: did:web:a}" and "wait 30d". In the fields,
// $eco is that party's address, $SRI a digest, $UUID a session's id and $SCHEMA a schema's text.
class Chain {
 public:
  // Schema 1 has grantors, schema 2 is open, and schema 3 has no root. The permissions:
  //
  //   1 eco ─┬─ 2 grantor ─┬─ 3 issuer ── 6 holder        7 eco ── 8 agent
  //          │             └─ 9 applicant, pending
  //          └─ 4 grantor ─── 5 verifier
  Chain() {
    for (const std::string_view party : kParties) {
      if (party != "pauper")
        Run(fmt::format("governance Mint {{account: ${}, amount: 1000000000}}", party));
    }
    Run(R"(
      eco CreateTrustRegistry {did: did:web:eco, language: en, doc_url: https://e/1, doc_digest_sri: $SRI}
      eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: GRANTOR_VALIDATION, verifier_perm_management_mode: GRANTOR_VALIDATION, issuer_validation_validity_period: 365, holder_validation_validity_period: 30}
      eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: OPEN, verifier_perm_management_mode: OPEN}
      eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: ECOSYSTEM, verifier_perm_management_mode: ECOSYSTEM}
      eco CreateRootPermission {schema_id: 1, did: did:web:eco, validation_fees: 10, issuance_fees: 5, verification_fees: 3}
      grantor StartPermissionVP {type: ISSUER_GRANTOR, validator_perm_id: 1, did: did:web:grantor}
      eco SetPermissionVPToValidated {id: 2, validation_fees: 5, issuance_fees: 2, verification_fees: 1, issuance_fee_discount: 0.5}
      issuer StartPermissionVP {type: ISSUER, validator_perm_id: 2, did: did:web:issuer}
      grantor SetPermissionVPToValidated {id: 3, validation_fees: 1, verification_fees: 4, effective_until: +200d}
      grantor StartPermissionVP {type: VERIFIER_GRANTOR, validator_perm_id: 1}
      eco SetPermissionVPToValidated {id: 4, verification_fees: 2}
      verifier StartPermissionVP {type: VERIFIER, validator_perm_id: 4, did: did:web:verifier}
      grantor SetPermissionVPToValidated {id: 5, country: FR}
      holder StartPermissionVP {type: HOLDER, validator_perm_id: 3}
      issuer SetPermissionVPToValidated {id: 6}
      eco CreateRootPermission {schema_id: 2, did: did:web:eco}
      agent CreatePermission {schema_id: 2, type: ISSUER, did: did:web:agent, effective_until: +100d}
      applicant StartPermissionVP {type: ISSUER, validator_perm_id: 2, verification_fees: 7}
      eco AddDID {did: did:web:listed})");
  }

  Ruling<int64_t> Try(std::string_view line) {
    const std::vector<std::string_view> words = Split(line, ' ');
    if (words[0] == "wait") {
      now += ParseSpan(words[1]).value();
      return 0;
    }
    std::string fields(line.substr(std::min(line.find('{'), line.size())));
    for (const char* party : kParties) {
      absl::StrReplaceAll({{fmt::format("${}", party), AccountOf(party)}}, &fields);
    }
    absl::StrReplaceAll(
        {{"$SRI", "sha384-" + std::string(64, 'A')},
         {"$UUID", "0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5d6e"},
         {"$SCHEMA", R"('{"$id": "https://e/cs/v1/js/VPR_CREDENTIAL_SCHEMA_ID"}')"}},
        &fields);
    return ledger.Submit(
        {std::string(words[1]), AccountOf(words[0]), test::Must(ParseYaml(fields)).value.object()},
        now);
  }

  // Throws if a line is refused. Each is a block. Returns the id that the last one made.
  int64_t Run(std::string_view lines) {
    int64_t id = 0;
    for (const std::string_view line : Split(lines, '\n')) {
      if (Trim(line).empty()) continue;
      const Ruling<int64_t> outcome = Try(Trim(line));
      if (!outcome.ok()) throw Refused(outcome.error());
      id = *outcome;
      ledger.Commit(0, now + absl::Milliseconds(ledger.height()));
    }
    return id;
  }

  Rows rows() const {
    return ledger.Read([](const Rows& state) { return state; });
  }

  static constexpr absl::Time kStart = absl::FromUnixSeconds(1'700'000'000);
  absl::Time now = kStart;
  Ledger ledger{"test", true, ledger::ApiVersion::kV1, kStart};
};

}  // namespace vtr::sandbox::vpr
