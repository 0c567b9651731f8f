#pragma once

#include <string>

#include "sandbox/registry/messages.h"
#include "sandbox/registry/tree.h"

namespace vtr::sandbox::vpr {

// The kinds of precondition, which the specification numbers apart.
enum Stage { kBasic, kPermission, kFee };

// One message on its way. It reads the state through its own changes, and writes only those.
class Transaction final : public Tree {
 public:
  Transaction(const State& state, const MessageKind& kind, const Message& message, absl::Time now);

  std::string_view module() const { return kind_.module; }

  template <typename... Args>
  Refusal Refuse(Stage stage, fmt::format_string<Args...> format, Args&&... args) const {
    return {RuleOf(stage), fmt::format(format, std::forward<Args>(args)...)};
  }
  // Fails a basic check on one field.
  template <typename... Args>
  Refusal Blame(std::string field, fmt::format_string<Args...> format, Args&&... args) const {
    return {RuleOf(kBasic), fmt::format(format, std::forward<Args>(args)...), std::move(field)};
  }
  Check CheckFields() const;
  Check RequireGovernance() const;
  // `whose` completes "the signer must be".
  Check RequireSigner(Stage stage, const std::string& account, std::string_view whose) const;

  // These refuse an unknown id, and blame `field` for it.
  Ruling<TrustRegistry> GetTrustRegistry(int64_t id, std::string field) const;
  Ruling<Schema> GetSchema(int64_t id, std::string field) const;
  Ruling<Permission> GetPermission(int64_t id, std::string field) const;
  std::string ControllerOf(int64_t schema_id) const;
  Check RequireValid(Stage stage, const Permission& permission) const;
  std::optional<Permission> FindPermission(int64_t id) const override;
  OptionalTime SlashOf(const std::string& account) const override;

  // A row with no id gets the next one.
  void Put(TrustRegistry row);
  void Put(Schema row);
  void Put(Permission row);
  // An empty one, if the account has none.
  TrustDeposit DepositOf(const std::string& account) const;
  void Put(TrustDeposit row);

  Decimal Rate(const std::string& parameter) const;
  int64_t Whole(const std::string& parameter) const { return Rate(parameter).Floor(); }
  absl::Duration Days(const std::string& parameter) const {
    return absl::Hours(24) * Whole(parameter);
  }
  // Trust units in the base denomination.
  int64_t PriceOf(int64_t units) const { return PartOf(units, Rate("trust_unit_price")); }
  int64_t DepositFor(int64_t fee) const { return PartOf(fee, Rate("trust_deposit_rate")); }

  int64_t BalanceOf(const std::string& account) const;
  Check RequireBalance(const std::string& account, int64_t amount) const;
  // The only way in which tokens move.
  Check Pay(const std::string& from, const std::string& to, int64_t amount);

  const State& state;
  const std::string& signer;
  const absl::Time now;
  Fields fields;
  Changes changes;

 private:
  std::string RuleOf(Stage stage) const;

  const MessageKind& kind_;
};

// Sets or clears `archived`, which must really change.
Check SetArchived(Transaction& tx, bool archive, OptionalTime& archived);

}  // namespace vtr::sandbox::vpr
