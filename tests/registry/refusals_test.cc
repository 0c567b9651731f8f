#include "tests/registry/chain.h"

namespace vtr::sandbox::vpr {
namespace {

struct RefusalCase {
  const char* rule;
  const char* name;
  // The last line is refused.
  std::string_view lines;
  const char* words;
};

void PrintTo(const RefusalCase& refusal, std::ostream* out) { *out << refusal.lines; }

constexpr RefusalCase kRefusals[] = {
    {"MOD-TR-MSG-1-2-1", "NoDid",
     "eco CreateTrustRegistry {language: en, doc_url: https://e, doc_digest_sri: $SRI}",
     "did is required"},
    {"MOD-TR-MSG-1-2-1", "BadDid",
     "eco CreateTrustRegistry {did: web:a, language: en, doc_url: https://e, doc_digest_sri: $SRI}",
     "did must be a DID"},
    {"MOD-TR-MSG-1-2-1", "BadAka",
     "eco CreateTrustRegistry {did: did:web:a, language: en, doc_url: https://e, doc_digest_sri: "
     "$SRI, aka: no uri}",
     "aka must be a URI"},
    {"MOD-TR-MSG-1-2-1", "BadLanguage",
     "eco CreateTrustRegistry {did: did:web:a, language: e, doc_url: https://e, doc_digest_sri: "
     "$SRI}",
     "language tag"},
    {"MOD-TR-MSG-1-2-1", "BadUrl",
     "eco CreateTrustRegistry {did: did:web:a, language: en, doc_url: here, doc_digest_sri: $SRI}",
     "doc_url must be"},
    {"MOD-TR-MSG-1-2-1", "BadDigest",
     "eco CreateTrustRegistry {did: did:web:a, language: en, doc_url: https://e, doc_digest_sri: "
     "sha384-AAAA}",
     "SRI digest"},
    {"MOD-TR-MSG-1-2-2", "NoDeposit",
     "pauper CreateTrustRegistry {did: did:web:a, language: en, doc_url: https://e, "
     "doc_digest_sri: $SRI}",
     "needs 10000000uvna"},
    {"MOD-TR-MSG-2-2-1", "Unknown",
     "eco AddGovernanceFrameworkDocument {tr_id: 9, version: 2, doc_language: en, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}",
     "no trust registry 9"},
    {"MOD-TR-MSG-2-2-1", "NotController",
     "stranger AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: en, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}",
     "controller"},
    {"MOD-TR-MSG-2-2-1", "ActiveVersion",
     "eco AddGovernanceFrameworkDocument {tr_id: 1, version: 1, doc_language: en, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}",
     "past the active one"},
    {"MOD-TR-MSG-2-2-1", "SkippedVersion",
     "eco AddGovernanceFrameworkDocument {tr_id: 1, version: 3, doc_language: en, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}",
     "at most 2"},
    {"MOD-TR-MSG-2-2-1", "BadLanguage",
     "eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: e_n, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}",
     "language tag"},
    {"MOD-TR-MSG-3-2-1", "Unknown", "eco IncreaseActiveGovernanceFrameworkVersion {id: 9}",
     "no trust registry"},
    {"MOD-TR-MSG-3-2-1", "NotController",
     "eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: en, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}\n"
     "stranger IncreaseActiveGovernanceFrameworkVersion {id: 1}",
     "controller"},
    {"MOD-TR-MSG-3-2-1", "NoNextVersion", "eco IncreaseActiveGovernanceFrameworkVersion {id: 1}",
     "no version 2"},
    {"MOD-TR-MSG-3-2-1", "OtherLanguage",
     "eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: fr, doc_url: "
     "https://e/2, doc_digest_sri: $SRI}\n"
     "eco IncreaseActiveGovernanceFrameworkVersion {id: 1}",
     "registry's language"},
    {"MOD-TR-MSG-4-2-1", "Unknown", "eco UpdateTrustRegistry {id: 9, did: did:web:b}",
     "no trust registry"},
    {"MOD-TR-MSG-4-2-1", "NotController", "stranger UpdateTrustRegistry {id: 1, did: did:web:b}",
     "controller"},
    {"MOD-TR-MSG-4-2-1", "BadDid", "eco UpdateTrustRegistry {id: 1, did: b}", "a DID"},
    {"MOD-TR-MSG-5-2-1", "Unknown", "eco ArchiveTrustRegistry {id: 9, archive: true}",
     "there is no"},
    {"MOD-TR-MSG-5-2-1", "NotController", "stranger ArchiveTrustRegistry {id: 1, archive: true}",
     "controller"},
    {"MOD-TR-MSG-5-2-1", "NotArchived", "eco ArchiveTrustRegistry {id: 1, archive: false}",
     "not archived"},
    {"MOD-TR-MSG-5-2-1", "Twice",
     "eco ArchiveTrustRegistry {id: 1, archive: true}\n"
     "eco ArchiveTrustRegistry {id: 1, archive: true}",
     "already archived"},
    {"MOD-CS-MSG-3-2-1", "Unknown", "eco ArchiveCredentialSchema {id: 9, archive: true}",
     "there is no"},
    {"MOD-CS-MSG-3-2-1", "NotController", "stranger ArchiveCredentialSchema {id: 1, archive: true}",
     "controller"},
    {"MOD-CS-MSG-3-2-1", "NotArchived", "eco ArchiveCredentialSchema {id: 1, archive: false}",
     "not archived"},
    {"MOD-CS-MSG-3-2-1", "Twice",
     "eco ArchiveCredentialSchema {id: 1, archive: true}\n"
     "eco ArchiveCredentialSchema {id: 1, archive: true}",
     "already archived"},
    {"MOD-TR-MSG-6-2-1", "NotGovernance", "eco UpdateTrParams {trust_unit_price: 1}",
     "must be governance"},
    {"MOD-TR-MSG-6-2-1", "NoKey", "governance UpdateTrParams {}", "no parameter"},
    {"MOD-TR-MSG-6-2-1", "UnknownKey", "governance UpdateTrParams {transaction_fee: 1}",
     "has no field"},
    {"MOD-TR-MSG-6-2-1", "BadValue", "governance UpdateTrParams {trust_unit_price: 0}", "must be"},
    {"MOD-CS-MSG-4-2-1", "NotGovernance", "eco UpdateCsParams {credential_schema_trust_deposit: 1}",
     "must be governance"},
    {"MOD-CS-MSG-4-2-1", "NoKey", "governance UpdateCsParams {}", "no parameter"},
    {"MOD-CS-MSG-4-2-1", "UnknownKey", "governance UpdateCsParams {transaction_fee: 1}",
     "has no field"},
    {"MOD-CS-MSG-4-2-1", "BadValue",
     "governance UpdateCsParams {credential_schema_trust_deposit: -1}", "must be"},
    {"MOD-PERM-MSG-11-2-1", "NotGovernance",
     "eco UpdatePermParams {validation_term_requested_timeout_days: 1}", "must be governance"},
    {"MOD-PERM-MSG-11-2-1", "NoKey", "governance UpdatePermParams {}", "no parameter"},
    {"MOD-PERM-MSG-11-2-1", "UnknownKey", "governance UpdatePermParams {transaction_fee: 1}",
     "has no field"},
    {"MOD-PERM-MSG-11-2-1", "BadValue",
     "governance UpdatePermParams {validation_term_requested_timeout_days: 0.5}", "must be"},
    {"MOD-DD-MSG-5-2-1", "NotGovernance", "eco UpdateDdParams {did_directory_grace_period: 1}",
     "must be governance"},
    {"MOD-DD-MSG-5-2-1", "NoKey", "governance UpdateDdParams {}", "no parameter"},
    {"MOD-DD-MSG-5-2-1", "UnknownKey", "governance UpdateDdParams {transaction_fee: 1}",
     "has no field"},
    {"MOD-DD-MSG-5-2-1", "BadValue",
     "governance UpdateDdParams {did_directory_grace_period: 99999}", "must be"},
    {"MOD-TD-MSG-4-2-1", "NotGovernance", "eco UpdateTdParams {trust_deposit_rate: 1}",
     "must be governance"},
    {"MOD-TD-MSG-4-2-1", "NoKey", "governance UpdateTdParams {}", "no parameter"},
    {"MOD-TD-MSG-4-2-1", "UnknownKey", "governance UpdateTdParams {transaction_fee: 1}",
     "has no field"},
    {"MOD-TD-MSG-4-2-1", "BadValue", "governance UpdateTdParams {trust_deposit_rate: 2}",
     "must be"},
    {"MOD-CS-MSG-1-2-1", "Unknown",
     "eco CreateCredentialSchema {tr_id: 9, json_schema: $SCHEMA, issuer_perm_management_mode: "
     "OPEN, verifier_perm_management_mode: OPEN}",
     "no trust registry"},
    {"MOD-CS-MSG-1-2-1", "NotController",
     "stranger CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, "
     "issuer_perm_management_mode: OPEN, verifier_perm_management_mode: OPEN}",
     "controller"},
    {"MOD-CS-MSG-1-2-1", "NotJson",
     "eco CreateCredentialSchema {tr_id: 1, json_schema: \"{\", issuer_perm_management_mode: OPEN, "
     "verifier_perm_management_mode: OPEN}",
     "no JSON Schema"},
    {"MOD-CS-MSG-1-2-1", "NotASchema",
     "eco CreateCredentialSchema {tr_id: 1, json_schema: {type: 7}, issuer_perm_management_mode: "
     "OPEN, verifier_perm_management_mode: OPEN}",
     "no JSON Schema"},
    {"MOD-CS-MSG-1-2-1", "BadId",
     "eco CreateCredentialSchema {tr_id: 1, json_schema: {$id: https://e/1}, "
     "issuer_perm_management_mode: OPEN, verifier_perm_management_mode: OPEN}",
     "its $id"},
    {"MOD-CS-MSG-1-2-1", "TooLarge",
     "governance UpdateCsParams {credential_schema_schema_max_size: 9}\n"
     "eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: "
     "OPEN, verifier_perm_management_mode: OPEN}",
     "may have 9"},
    {"MOD-CS-MSG-1-2-1", "BadMode",
     "eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: "
     "SHUT, verifier_perm_management_mode: OPEN}",
     "one of OPEN"},
    {"MOD-CS-MSG-1-2-1", "LongPeriod",
     "eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: "
     "OPEN, verifier_perm_management_mode: OPEN, holder_validation_validity_period: 3651}",
     "0 to 3650"},
    {"MOD-CS-MSG-1-2-2", "NoDeposit",
     "governance UpdateCsParams {credential_schema_trust_deposit: 5000}\n"
     "eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: "
     "OPEN, verifier_perm_management_mode: OPEN}",
     "needs 5000000000uvna"},
    {"MOD-CS-MSG-2-2-1", "Unknown", "eco UpdateCredentialSchema {id: 9}", "no schema 9"},
    {"MOD-CS-MSG-2-2-1", "NotController", "stranger UpdateCredentialSchema {id: 1}", "controller"},
    {"MOD-CS-MSG-2-2-1", "LongPeriod",
     "eco UpdateCredentialSchema {id: 1, issuer_validation_validity_period: 3651}", "0 to 3650"},
    {"MOD-CS-MSG-2-2-1", "Immutable", "eco UpdateCredentialSchema {id: 1, json_schema: $SCHEMA}",
     "has no field"},
    {"MOD-PERM-MSG-1-2-1", "Root",
     "stranger StartPermissionVP {type: ECOSYSTEM, validator_perm_id: 1}", "type must be one of"},
    {"MOD-PERM-MSG-1-2-1", "UnknownValidator",
     "stranger StartPermissionVP {type: ISSUER, validator_perm_id: 99}", "no permission 99"},
    {"MOD-PERM-MSG-1-2-1", "BadCountry",
     "stranger StartPermissionVP {type: ISSUER, validator_perm_id: 2, country: France}",
     "country code"},
    {"MOD-PERM-MSG-1-2-2", "RevokedValidator",
     "eco RevokePermission {id: 2}\n"
     "stranger StartPermissionVP {type: ISSUER, validator_perm_id: 2}",
     "it is REVOKED"},
    {"MOD-PERM-MSG-1-2-2", "PendingValidator",
     "stranger StartPermissionVP {type: HOLDER, validator_perm_id: 9}", "it is INACTIVE"},
    {"MOD-PERM-MSG-1-2-2", "ExpiredValidator",
     "wait 200d\n"
     "stranger StartPermissionVP {type: HOLDER, validator_perm_id: 3}",
     "it is EXPIRED"},
    {"MOD-PERM-MSG-1-2-2", "OtherCountry",
     "eco CreateRootPermission {schema_id: 3, did: did:web:eco, country: FR}\n"
     "stranger StartPermissionVP {type: ISSUER, validator_perm_id: 10, country: DE}",
     "only for the country FR"},
    {"MOD-PERM-MSG-1-2-2", "IssuerUnderRoot",
     "stranger StartPermissionVP {type: ISSUER, validator_perm_id: 1}",
     "validator of type ISSUER_GRANTOR"},
    {"MOD-PERM-MSG-1-2-2", "VerifierUnderIssuerGrantor",
     "stranger StartPermissionVP {type: VERIFIER, validator_perm_id: 2}", "type VERIFIER_GRANTOR"},
    {"MOD-PERM-MSG-1-2-2", "GrantorUnderGrantor",
     "stranger StartPermissionVP {type: ISSUER_GRANTOR, validator_perm_id: 2}", "type ECOSYSTEM"},
    {"MOD-PERM-MSG-1-2-2", "HolderUnderRoot",
     "stranger StartPermissionVP {type: HOLDER, validator_perm_id: 1}", "type ISSUER,"},
    {"MOD-PERM-MSG-1-2-2", "GrantorWithoutGrantors",
     "eco CreateRootPermission {schema_id: 3, did: did:web:eco}\n"
     "stranger StartPermissionVP {type: ISSUER_GRANTOR, validator_perm_id: 10}",
     "validates no ISSUER_GRANTOR"},
    {"MOD-PERM-MSG-1-2-2", "OpenSchema",
     "stranger StartPermissionVP {type: ISSUER, validator_perm_id: 7}", "validates no ISSUER"},
    {"MOD-PERM-MSG-1-2-2", "HolderOfOpenSchema",
     "stranger StartPermissionVP {type: HOLDER, validator_perm_id: 8}", "validates no HOLDER"},
    {"MOD-PERM-MSG-1-2-2", "UnrepaidSlash",
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1}\n"
     "issuer StartPermissionVP {type: ISSUER, validator_perm_id: 2}",
     "repaid first"},
    {"MOD-PERM-MSG-1-2-3", "NoFee", "pauper StartPermissionVP {type: ISSUER, validator_perm_id: 2}",
     "needs 5000000uvna"},
    {"MOD-PERM-MSG-1-2-3", "NoDeposit",
     "eco Send {account: $pauper, amount: 5999999}\n"
     "pauper StartPermissionVP {type: ISSUER, validator_perm_id: 2}",
     "needs 1000000uvna"},
    {"MOD-PERM-MSG-2-2-1", "Unknown", "issuer RenewPermissionVP {id: 99}", "no permission"},
    {"MOD-PERM-MSG-2-2-1", "NotGrantee", "grantor RenewPermissionVP {id: 3}", "the grantee"},
    {"MOD-PERM-MSG-2-2-1", "Pending", "applicant RenewPermissionVP {id: 9}", "is PENDING"},
    {"MOD-PERM-MSG-2-2-1", "SelfCreated", "agent RenewPermissionVP {id: 8}",
     "no validation process"},
    {"MOD-PERM-MSG-2-2-2", "Expired",
     "wait 200d\n"
     "issuer RenewPermissionVP {id: 3}",
     "3 is not valid"},
    {"MOD-PERM-MSG-2-2-2", "RevokedValidator",
     "eco RevokePermission {id: 2}\n"
     "issuer RenewPermissionVP {id: 3}",
     "2 is not valid"},
    {"MOD-PERM-MSG-2-2-3", "NoFee",
     "issuer Send {account: $eco, amount: 990000000}\n"
     "issuer RenewPermissionVP {id: 3}",
     "needs 5000000uvna"},
    {"MOD-PERM-MSG-3-2-1", "Unknown", "grantor SetPermissionVPToValidated {id: 99}",
     "no permission"},
    {"MOD-PERM-MSG-3-2-1", "NotPending", "grantor SetPermissionVPToValidated {id: 3}",
     "not PENDING"},
    {"MOD-PERM-MSG-3-2-1", "EndsInThePast",
     "grantor SetPermissionVPToValidated {id: 9, effective_until: -1d}", "must be after"},
    {"MOD-PERM-MSG-3-2-1", "EndsAfterValidation",
     "grantor SetPermissionVPToValidated {id: 9, effective_until: +366d}", "validation's end"},
    {"MOD-PERM-MSG-3-2-1", "NegativeFee",
     "grantor SetPermissionVPToValidated {id: 9, issuance_fees: -1}", "whole number"},
    {"MOD-PERM-MSG-3-2-1", "RenewalChangesFees",
     "issuer RenewPermissionVP {id: 3}\n"
     "grantor SetPermissionVPToValidated {id: 3, validation_fees: 2}",
     "a renewal cannot"},
    {"MOD-PERM-MSG-3-2-1", "RenewalChangesCountry",
     "issuer RenewPermissionVP {id: 3}\n"
     "grantor SetPermissionVPToValidated {id: 3, country: FR}",
     "a renewal cannot"},
    {"MOD-PERM-MSG-3-2-1", "RenewalChangesDiscount",
     "issuer RenewPermissionVP {id: 3}\n"
     "grantor SetPermissionVPToValidated {id: 3, issuance_fee_discount: 0.1}",
     "a renewal cannot"},
    {"MOD-PERM-MSG-3-2-1", "RenewalShortens",
     "issuer RenewPermissionVP {id: 3}\n"
     "grantor SetPermissionVPToValidated {id: 3, effective_until: +199d}",
     "must be after"},
    {"MOD-PERM-MSG-3-2-1", "HolderDigest",
     "holder RenewPermissionVP {id: 6}\n"
     "issuer SetPermissionVPToValidated {id: 6, vp_summary_digest_sri: $SRI}",
     "a HOLDER takes no"},
    {"MOD-PERM-MSG-3-2-1", "DiscountAboveOne",
     "grantor SetPermissionVPToValidated {id: 9, issuance_fee_discount: 1.1}", "from 0 to 1"},
    {"MOD-PERM-MSG-3-2-1", "DiscountAboveGrantors",
     "grantor SetPermissionVPToValidated {id: 9, issuance_fee_discount: 0.6}", "grantor's, 0.5"},
    {"MOD-PERM-MSG-3-2-1", "DiscountOfOtherRole",
     "grantor SetPermissionVPToValidated {id: 9, verification_fee_discount: 0.1}",
     "takes no verification"},
    {"MOD-PERM-MSG-3-2-2", "NotValidator", "eco SetPermissionVPToValidated {id: 9}",
     "the validator"},
    {"MOD-PERM-MSG-3-2-2", "RevokedValidator",
     "eco RevokePermission {id: 2}\n"
     "grantor SetPermissionVPToValidated {id: 9}",
     "2 is not valid"},
    {"MOD-PERM-MSG-4-2-1", "Unknown", "issuer RequestPermissionVPTermination {id: 99}",
     "no permission"},
    {"MOD-PERM-MSG-4-2-1", "Pending", "applicant RequestPermissionVPTermination {id: 9}",
     "not VALIDATED"},
    {"MOD-PERM-MSG-4-2-1", "ValidatorBeforeExpiry",
     "grantor RequestPermissionVPTermination {id: 3}", "the grantee"},
    {"MOD-PERM-MSG-4-2-1", "StrangerAfterExpiry",
     "wait 366d\n"
     "stranger RequestPermissionVPTermination {id: 3}",
     "the grantee"},
    {"MOD-PERM-MSG-5-2-1", "Unknown", "issuer ConfirmPermissionVPTermination {id: 99}",
     "no permission"},
    {"MOD-PERM-MSG-5-2-1", "NotRequested", "issuer ConfirmPermissionVPTermination {id: 6}",
     "not TERMINATION_REQUESTED"},
    {"MOD-PERM-MSG-5-2-2", "GranteeBeforeTimeout",
     "holder RequestPermissionVPTermination {id: 6}\n"
     "wait 7d\n"
     "holder ConfirmPermissionVPTermination {id: 6}",
     "the validator"},
    {"MOD-PERM-MSG-5-2-2", "StrangerAfterTimeout",
     "holder RequestPermissionVPTermination {id: 6}\n"
     "wait 8d\n"
     "stranger ConfirmPermissionVPTermination {id: 6}",
     "the validator"},
    {"MOD-PERM-MSG-6-2-1", "Unknown", "issuer CancelPermissionVPLastRequest {id: 99}",
     "no permission"},
    {"MOD-PERM-MSG-6-2-1", "NotGrantee", "grantor CancelPermissionVPLastRequest {id: 9}",
     "the grantee"},
    {"MOD-PERM-MSG-6-2-1", "NotPending", "issuer CancelPermissionVPLastRequest {id: 3}",
     "not PENDING"},
    {"MOD-PERM-MSG-7-2-1", "UnknownSchema",
     "eco CreateRootPermission {schema_id: 9, did: did:web:eco}", "no schema 9"},
    {"MOD-PERM-MSG-7-2-1", "NoDid", "eco CreateRootPermission {schema_id: 3}", "did is required"},
    {"MOD-PERM-MSG-7-2-1", "StartsNow",
     "eco CreateRootPermission {schema_id: 3, did: did:web:eco, effective_from: +0s}",
     "after the block's time"},
    {"MOD-PERM-MSG-7-2-1", "EndsFirst",
     "eco CreateRootPermission {schema_id: 3, did: did:web:eco, effective_from: +2d, "
     "effective_until: +2d}",
     "effective_until must be after"},
    {"MOD-PERM-MSG-7-2-1", "NegativeFee",
     "eco CreateRootPermission {schema_id: 3, did: did:web:eco, issuance_fees: -1}",
     "whole number"},
    {"MOD-PERM-MSG-7-2-2", "NotController",
     "grantor CreateRootPermission {schema_id: 3, did: did:web:eco}", "controller"},
    {"MOD-PERM-MSG-8-2-1", "Unknown", "eco ExtendPermission {id: 99, effective_until: +300d}",
     "no permission"},
    {"MOD-PERM-MSG-8-2-1", "Expired",
     "wait 200d\n"
     "grantor ExtendPermission {id: 3, effective_until: +1d}",
     "3 is not valid"},
    {"MOD-PERM-MSG-8-2-1", "Shortens", "grantor ExtendPermission {id: 3, effective_until: +200d}",
     "must be after"},
    {"MOD-PERM-MSG-8-2-1", "EndsInThePast", "eco ExtendPermission {id: 1, effective_until: -1d}",
     "must be after"},
    {"MOD-PERM-MSG-8-2-1", "PastValidation",
     "grantor ExtendPermission {id: 3, effective_until: +366d}", "validation's end"},
    {"MOD-PERM-MSG-8-2-2", "NotValidator",
     "issuer ExtendPermission {id: 3, effective_until: +300d}", "the validator"},
    {"MOD-PERM-MSG-8-2-2", "RevokedValidator",
     "eco RevokePermission {id: 2}\n"
     "grantor ExtendPermission {id: 3, effective_until: +300d}",
     "2 is not valid"},
    {"MOD-PERM-MSG-8-2-2", "RootOfAnother",
     "grantor ExtendPermission {id: 1, effective_until: +300d}", "the grantee"},
    {"MOD-PERM-MSG-8-2-2", "SelfCreatedOfAnother",
     "eco ExtendPermission {id: 8, effective_until: +300d}", "the grantee"},
    {"MOD-PERM-MSG-8-2-2", "RevokedRoot",
     "eco RevokePermission {id: 7}\n"
     "agent ExtendPermission {id: 8, effective_until: +300d}",
     "7 is not valid"},
    {"MOD-PERM-MSG-9-2-1", "Unknown", "eco RevokePermission {id: 99}", "no permission"},
    {"MOD-PERM-MSG-9-2-1", "Twice",
     "eco RevokePermission {id: 3}\n"
     "eco RevokePermission {id: 3}",
     "it is REVOKED"},
    {"MOD-PERM-MSG-9-2-2", "Stranger", "stranger RevokePermission {id: 3}", "valid ancestor"},
    {"MOD-PERM-MSG-9-2-2", "Descendant", "holder RevokePermission {id: 3}", "valid ancestor"},
    {"MOD-PERM-MSG-9-2-2", "RevokedAncestor",
     "eco RevokePermission {id: 2}\n"
     "grantor RevokePermission {id: 3}",
     "valid ancestor"},
    {"MOD-PERM-MSG-10-2", "BadId",
     "issuer CreateOrUpdatePermissionSession {id: one, issuer_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "a UUID"},
    {"MOD-PERM-MSG-10-2", "NoPayer",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, agent_perm_id: 8, wallet_agent_perm_id: "
     "8}",
     "needs an issuer_perm_id"},
    {"MOD-PERM-MSG-10-2", "UnknownIssuer",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 99, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "no permission 99"},
    {"MOD-PERM-MSG-10-2", "IssuerOfOtherType",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 5, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "type ISSUER"},
    {"MOD-PERM-MSG-10-2", "VerifierOfOtherType",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, verifier_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "type VERIFIER"},
    {"MOD-PERM-MSG-10-2", "AgentOfOtherType",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 5, "
     "wallet_agent_perm_id: 8}",
     "agent_perm_id must"},
    {"MOD-PERM-MSG-10-2", "WalletOfOtherType",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 5}",
     "wallet_agent_perm_id must"},
    {"MOD-PERM-MSG-10-2", "RevokedIssuer",
     "eco RevokePermission {id: 3}\n"
     "verifier CreateOrUpdatePermissionSession {id: $UUID, verifier_perm_id: 5, issuer_perm_id: 3, "
     "agent_perm_id: 8, wallet_agent_perm_id: 8}",
     "3 is not valid"},
    {"MOD-PERM-MSG-10-2", "RevokedVerifier",
     "eco RevokePermission {id: 5}\n"
     "verifier CreateOrUpdatePermissionSession {id: $UUID, verifier_perm_id: 5, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "5 is not valid"},
    {"MOD-PERM-MSG-10-2", "ExpiredAgent",
     "wait 100d\n"
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "8 is not valid"},
    {"MOD-PERM-MSG-10-2", "NotThePayer",
     "stranger CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "paying permission"},
    {"MOD-PERM-MSG-10-2", "AnothersSession",
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}\n"
     "verifier CreateOrUpdatePermissionSession {id: $UUID, verifier_perm_id: 5, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "session's controller"},
    {"MOD-PERM-MSG-10-2", "SlashedAccount",
     "governance SlashTrustDeposit {account: $issuer, amount: 1}\n"
     "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "it is SLASHED"},
    {"MOD-PERM-MSG-10-3", "OneShort",
     "verifier Send {account: $eco, amount: 992000001}\n"
     "verifier CreateOrUpdatePermissionSession {id: $UUID, verifier_perm_id: 5, agent_perm_id: 8, "
     "wallet_agent_perm_id: 8}",
     "needs 8000000uvna"},
    {"MOD-PERM-MSG-12", "Unknown", "eco SlashPermissionTrustDeposit {id: 99, amount: 1}",
     "no permission"},
    {"MOD-PERM-MSG-12", "TooMuch", "eco SlashPermissionTrustDeposit {id: 3, amount: 1000001}",
     "deposit, 1000000"},
    {"MOD-PERM-MSG-12", "TooMuchInTwo",
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1}\n"
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1000000}",
     "deposit, 999999"},
    {"MOD-PERM-MSG-12", "OwnPermission", "issuer SlashPermissionTrustDeposit {id: 3, amount: 1}",
     "valid ancestor"},
    {"MOD-PERM-MSG-12", "RevokedAncestor",
     "eco RevokePermission {id: 2}\n"
     "grantor SlashPermissionTrustDeposit {id: 3, amount: 1}",
     "valid ancestor"},
    {"MOD-PERM-MSG-12", "AlreadyTaken",
     "governance SlashTrustDeposit {account: $issuer, amount: 1200000}\n"
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1}",
     "trust deposit, 0"},
    {"MOD-PERM-MSG-13", "Unknown", "eco RepayPermissionSlashedTrustDeposit {id: 99}",
     "no permission"},
    {"MOD-PERM-MSG-13", "NotSlashed", "issuer RepayPermissionSlashedTrustDeposit {id: 3}",
     "no slashed deposit"},
    {"MOD-PERM-MSG-13", "Twice",
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1}\n"
     "issuer RepayPermissionSlashedTrustDeposit {id: 3}\n"
     "issuer RepayPermissionSlashedTrustDeposit {id: 3}",
     "no slashed deposit"},
    {"MOD-PERM-MSG-13", "NoTokens",
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1}\n"
     "pauper RepayPermissionSlashedTrustDeposit {id: 3}",
     "needs 1uvna"},
    {"MOD-PERM-MSG-14", "UnknownSchema",
     "stranger CreatePermission {schema_id: 9, type: ISSUER, did: did:web:a}", "no schema 9"},
    {"MOD-PERM-MSG-14", "Grantor",
     "stranger CreatePermission {schema_id: 2, type: ISSUER_GRANTOR, did: did:web:a}",
     "one of ISSUER, VERIFIER"},
    {"MOD-PERM-MSG-14", "NotOpen",
     "stranger CreatePermission {schema_id: 1, type: ISSUER, did: did:web:a}", "not OPEN"},
    {"MOD-PERM-MSG-14", "StartsInThePast",
     "stranger CreatePermission {schema_id: 2, type: ISSUER, did: did:web:a, effective_from: -1d}",
     "block's time"},
    {"MOD-PERM-MSG-14", "EndsInThePast",
     "stranger CreatePermission {schema_id: 2, type: ISSUER, did: did:web:a, effective_until: -1d}",
     "must be after"},
    {"MOD-PERM-MSG-14", "VerifierWithFees",
     "stranger CreatePermission {schema_id: 2, type: VERIFIER, did: did:web:a, verification_fees: "
     "1}",
     "only an ISSUER"},
    {"MOD-PERM-MSG-14", "IssuanceFees",
     "stranger CreatePermission {schema_id: 2, type: ISSUER, did: did:web:a, issuance_fees: 1}",
     "no issuance_fees"},
    {"MOD-PERM-MSG-14", "NoRoot",
     "eco RevokePermission {id: 7}\n"
     "stranger CreatePermission {schema_id: 2, type: ISSUER, did: did:web:a}",
     "no valid root"},
    {"MOD-PERM-MSG-14", "UnrepaidSlash",
     "eco SlashPermissionTrustDeposit {id: 3, amount: 1}\n"
     "issuer CreatePermission {schema_id: 2, type: ISSUER, did: did:web:a}",
     "repaid first"},
    {"MOD-DD-MSG-1-2-1", "BadDid", "eco AddDID {did: new}", "a DID"},
    {"MOD-DD-MSG-1-2-1", "Listed", "eco AddDID {did: did:web:listed}", "already in"},
    {"MOD-DD-MSG-1-2-1", "NoYears", "eco AddDID {did: did:web:new, years: 0}", "1 to 31"},
    {"MOD-DD-MSG-1-2-2", "NoDeposit", "pauper AddDID {did: did:web:new}", "needs 5000000uvna"},
    {"MOD-DD-MSG-2-2-1", "Unlisted", "eco RenewDID {did: did:web:new}", "not in the"},
    {"MOD-DD-MSG-2-2-1", "NotController", "stranger RenewDID {did: did:web:listed}", "controller"},
    {"MOD-DD-MSG-2-2-1", "TooManyYears", "eco RenewDID {did: did:web:listed, years: 32}",
     "1 to 31"},
    {"MOD-DD-MSG-2-2-2", "NoDeposit",
     "governance UpdateDdParams {did_directory_trust_deposit: 5000}\n"
     "eco RenewDID {did: did:web:listed}",
     "needs 5000000000uvna"},
    {"MOD-DD-MSG-3-2-1", "Unlisted", "eco RemoveDID {did: did:web:new}", "not in the"},
    {"MOD-DD-MSG-3-2-1", "StrangerWithinGrace",
     "wait 395d\n"
     "stranger RemoveDID {did: did:web:listed}",
     "grace period"},
    {"MOD-DD-MSG-4-2-1", "Unlisted", "eco TouchDID {did: did:web:new}", "not in the"},
    {"MOD-TD-MSG-1-2-1", "UnrepaidSlash",
     "governance SlashTrustDeposit {account: $eco, amount: 1}\n"
     "eco AddDID {did: did:web:new}",
     "repaid first"},
    {"MOD-TD-MSG-2-2-1", "NoDeposit", "stranger ReclaimTrustDepositYield {}", "no trust deposit"},
    {"MOD-TD-MSG-2-2-1", "NoYield", "eco ReclaimTrustDepositYield {}", "no yield"},
    {"MOD-TD-MSG-2-2-1", "UnrepaidSlash",
     "governance SlashTrustDeposit {account: $eco, amount: 1}\n"
     "eco ReclaimTrustDepositYield {}",
     "repaid first"},
    {"MOD-TD-MSG-2-2-2", "NotAccrued",
     "governance UpdateTdParams {trust_deposit_share_value: 2}\n"
     "eco ReclaimTrustDepositYield {}",
     "only 0uvna have accrued"},
    {"MOD-TD-MSG-3-2-1", "NoDeposit", "stranger ReclaimTrustDeposit {claimed: 1}",
     "no trust deposit"},
    {"MOD-TD-MSG-3-2-1", "Nothing",
     "eco RemoveDID {did: did:web:listed}\n"
     "eco ReclaimTrustDeposit {claimed: 0}",
     "from 1 to"},
    {"MOD-TD-MSG-3-2-1", "TooMuch",
     "eco RemoveDID {did: did:web:listed}\n"
     "eco ReclaimTrustDeposit {claimed: 5000001}",
     "only 5000000uvna"},
    {"MOD-TD-MSG-3-2-1", "SharesFell",
     "eco RemoveDID {did: did:web:listed}\n"
     "governance UpdateTdParams {trust_deposit_share_value: 0.5}\n"
     "eco ReclaimTrustDeposit {claimed: 1}",
     "worth less"},
    {"MOD-TD-MSG-3-2-1", "UnrepaidSlash",
     "eco RemoveDID {did: did:web:listed}\n"
     "governance SlashTrustDeposit {account: $eco, amount: 1}\n"
     "eco ReclaimTrustDeposit {claimed: 1}",
     "repaid first"},
    {"MOD-TD-MSG-5", "NotGovernance", "grantor SlashTrustDeposit {account: $eco, amount: 1}",
     "must be governance"},
    {"MOD-TD-MSG-5", "Nothing", "governance SlashTrustDeposit {account: $eco, amount: 0}",
     "from 1 to"},
    {"MOD-TD-MSG-5", "TooMuch", "governance SlashTrustDeposit {account: $eco, amount: 49000001}",
     "deposit, 49000000"},
    {"MOD-TD-MSG-5", "NoDeposit", "governance SlashTrustDeposit {account: $stranger, amount: 1}",
     "deposit, 0"},
    {"MOD-TD-MSG-6", "NotSlashed", "eco RepaySlashedTrustDeposit {account: $eco, amount: 1}",
     "unrepaid, 0"},
    {"MOD-TD-MSG-6", "InPart",
     "governance SlashTrustDeposit {account: $eco, amount: 2}\n"
     "eco RepaySlashedTrustDeposit {account: $eco, amount: 1}",
     "unrepaid, 2"},
    {"MOD-TD-MSG-6", "NoTokens",
     "governance SlashTrustDeposit {account: $eco, amount: 2}\n"
     "pauper RepaySlashedTrustDeposit {account: $eco, amount: 2}",
     "needs 2uvna"},
};

void ExpectRefusal(Chain& chain, std::string_view line, std::string_view rule, const char* words) {
  const Rows before = chain.rows();
  const Ruling<int64_t> outcome = chain.Try(line);
  ASSERT_FALSE(outcome.ok()) << line;
  EXPECT_EQ(outcome.error().rule, rule) << line;
  EXPECT_THAT(outcome.error().message, testing::HasSubstr(words));
  EXPECT_TRUE(chain.rows() == before);
  EXPECT_FALSE(chain.ledger.has_staged_changes());
}

std::string AsTestName(std::string_view rule, std::string_view name) {
  return absl::StrReplaceAll(fmt::format("{}_{}", rule, name), {{"-", "_"}});
}

class RefusalTest : public testing::TestWithParam<RefusalCase> {};

TEST_P(RefusalTest, NamesItsRuleAndChangesNothing) {
  const auto& [rule, name, lines, words] = GetParam();
  Chain chain;
  const size_t last = lines.rfind('\n') + 1;
  chain.Run(lines.substr(0, last));
  ExpectRefusal(chain, lines.substr(last), rule, words);
}

INSTANTIATE_TEST_SUITE_P(, RefusalTest, testing::ValuesIn(kRefusals), [](const auto& info) {
  return AsTestName(info.param.rule, info.param.name);
});

class EveryMessageTest : public testing::TestWithParam<MessageKind> {};

TEST_P(EveryMessageTest, IsRefusedWithoutItsTransactionFee) {
  const MessageKind& kind = GetParam();
  Chain chain;
  chain.Run("governance UpdateBankParams {transaction_fee: 7}");
  constexpr const char* kFeeChecks[] = {"-2-2", "-2-3", "-3", ""};
  ExpectRefusal(chain, fmt::format("pauper {}", kind.name),
                fmt::format("{}{}", kind.requirement, kFeeChecks[kind.checks]), "needs 7uvna");
}

TEST_P(EveryMessageTest, RefusesAFieldThatItDoesNotKnow) {
  Chain chain;
  const Ruling<int64_t> outcome = chain.Try(fmt::format("eco {} {{colour: red}}", GetParam().name));
  ASSERT_FALSE(outcome.ok());
  EXPECT_THAT(outcome.error().rule, testing::StartsWith(std::string(GetParam().requirement)));
  EXPECT_EQ(outcome.error().field, "colour");
}

INSTANTIATE_TEST_SUITE_P(, EveryMessageTest,
                         testing::ValuesIn(MessageKinds().begin(), MessageKinds().end()),
                         [](const auto& info) {
                           return AsTestName(info.param.requirement, info.param.name);
                         });

// Only a row that was written past the rules can lack what a message would free.
TEST(AdjustTest, MOD_TD_MSG_1_2_1_FreesNoMoreThanIsLocked) {
  Chain chain;
  chain.ledger.Put(ledger::TrustDeposit{.account = AccountOf("eco"), .amount = 1});
  chain.ledger.Commit();
  ExpectRefusal(chain, "eco RemoveDID {did: did:web:listed}", "MOD-TD-MSG-1-2-1",
                "less than 5000000uvna");
}

TEST(BankTest, OnlyGovernanceMintsAndItSignsNothingButProposals) {
  Chain chain;
  ExpectRefusal(chain, "eco Mint {account: $eco, amount: 1}", "", "must be governance");
  ExpectRefusal(chain, "governance Mint {account: $eco, amount: '9007199254740991'}", "",
                "mint needs");
  ExpectRefusal(chain, "pauper Send {account: $eco, amount: 1}", "", "needs 1uvna");
  ExpectRefusal(chain, "eco Send {account: escrow, amount: 1}", "", "an address");
  ExpectRefusal(chain, "governance TouchDID {did: did:web:listed}", "MOD-DD-MSG-4-2-1",
                "cannot sign");
  ExpectRefusal(chain, "eco Fly", "", "no message");
}

}  // namespace
}  // namespace vtr::sandbox::vpr
