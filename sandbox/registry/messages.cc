#include "sandbox/registry/messages.h"

#include <algorithm>

#include "lib/base/text.h"
#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

constexpr auto kTwo = MessageKind::kBasicAndFee;
constexpr auto kThree = MessageKind::kBasicPermissionAndFee;
constexpr auto kPlain = MessageKind::kUnnumbered;

constexpr MessageKind kKinds[] = {
    {"CreateTrustRegistry", "tr", "MOD-TR-MSG-1", kTwo, CreateTrustRegistry},
    {"AddGovernanceFrameworkDocument", "tr", "MOD-TR-MSG-2", kTwo, AddGovernanceDocument},
    {"IncreaseActiveGovernanceFrameworkVersion", "tr", "MOD-TR-MSG-3", kTwo, IncreaseActiveVersion},
    {"UpdateTrustRegistry", "tr", "MOD-TR-MSG-4", kTwo, UpdateTrustRegistry},
    {"ArchiveTrustRegistry", "tr", "MOD-TR-MSG-5", kTwo, ArchiveTrustRegistry},
    {"UpdateTrParams", "tr", "MOD-TR-MSG-6", kTwo, UpdateParams},

    {"CreateCredentialSchema", "cs", "MOD-CS-MSG-1", kTwo, CreateSchema},
    {"UpdateCredentialSchema", "cs", "MOD-CS-MSG-2", kTwo, UpdateSchema},
    {"ArchiveCredentialSchema", "cs", "MOD-CS-MSG-3", kTwo, ArchiveSchema},
    {"UpdateCsParams", "cs", "MOD-CS-MSG-4", kTwo, UpdateParams},

    {"StartPermissionVP", "perm", "MOD-PERM-MSG-1", kThree, StartValidation},
    {"RenewPermissionVP", "perm", "MOD-PERM-MSG-2", kThree, RenewValidation},
    {"SetPermissionVPToValidated", "perm", "MOD-PERM-MSG-3", kThree, SetValidated},
    {"RequestPermissionVPTermination", "perm", "MOD-PERM-MSG-4", kTwo, RequestTermination},
    {"ConfirmPermissionVPTermination", "perm", "MOD-PERM-MSG-5", kThree, ConfirmTermination},
    {"CancelPermissionVPLastRequest", "perm", "MOD-PERM-MSG-6", kTwo, CancelLastRequest},
    {"CreateRootPermission", "perm", "MOD-PERM-MSG-7", kThree, CreateRootPermission},
    {"ExtendPermission", "perm", "MOD-PERM-MSG-8", kThree, ExtendPermission},
    {"RevokePermission", "perm", "MOD-PERM-MSG-9", kThree, RevokePermission},
    {"CreateOrUpdatePermissionSession", "perm", "MOD-PERM-MSG-10", MessageKind::kOfSessions,
     CreateOrUpdateSession},
    {"UpdatePermParams", "perm", "MOD-PERM-MSG-11", kTwo, UpdateParams},
    {"SlashPermissionTrustDeposit", "perm", "MOD-PERM-MSG-12", kPlain, SlashPermission},
    {"RepayPermissionSlashedTrustDeposit", "perm", "MOD-PERM-MSG-13", kPlain, RepayPermission},
    {"CreatePermission", "perm", "MOD-PERM-MSG-14", kPlain, CreatePermission},

    {"AddDID", "dd", "MOD-DD-MSG-1", kTwo, AddDid},
    {"RenewDID", "dd", "MOD-DD-MSG-2", kTwo, RenewDid},
    {"RemoveDID", "dd", "MOD-DD-MSG-3", kTwo, RemoveDid},
    {"TouchDID", "dd", "MOD-DD-MSG-4", kTwo, TouchDid},
    {"UpdateDdParams", "dd", "MOD-DD-MSG-5", kTwo, UpdateParams},

    {"ReclaimTrustDepositYield", "td", "MOD-TD-MSG-2", kTwo, ReclaimYield},
    {"ReclaimTrustDeposit", "td", "MOD-TD-MSG-3", kTwo, ReclaimDeposit},
    {"UpdateTdParams", "td", "MOD-TD-MSG-4", kTwo, UpdateParams},
    {"SlashTrustDeposit", "td", "MOD-TD-MSG-5", kPlain, SlashDeposit},
    {"RepaySlashedTrustDeposit", "td", "MOD-TD-MSG-6", kPlain, RepayDeposit},

    {"Mint", "bank", "", kPlain, MintTokens},
    {"Send", "bank", "", kPlain, SendTokens},
    {"UpdateBankParams", "bank", "", kPlain, UpdateParams},
};

}  // namespace

std::span<const MessageKind> MessageKinds() { return kKinds; }

const MessageKind* FindMessageKind(std::string_view name) {
  const auto* const found = std::ranges::find_if(
      kKinds, [&](const MessageKind& kind) { return IsSameName(kind.name, name); });
  return found != std::end(kKinds) ? found : nullptr;
}

Ruling<Changes> Execute(const State& state, const Message& message, absl::Time now) {
  const MessageKind* kind = FindMessageKind(message.name);
  if (kind == nullptr) return Refusal{.message = "there is no message " + Quote(message.name)};
  Transaction tx(state, *kind, message, now);
  const bool is_proposal = message.signer == kGovernance;
  if (!is_proposal && !IsAddress(message.signer)) {
    return tx.Blame("signer", "signer must be an account, not {}", Quote(message.signer));
  }
  const bool takes_proposals =
      kind->execute == UpdateParams || kind->execute == SlashDeposit || kind->execute == MintTokens;
  if (is_proposal && !takes_proposals) return tx.Blame("signer", "governance cannot sign it");
  if (!is_proposal) RETURN_IF_ERROR(PayTransactionFee(tx));
  RETURN_IF_ERROR(kind->execute(tx));
  return std::move(tx.changes);
}

}  // namespace vtr::sandbox::vpr
