#include "tests/chaos/witnesses.h"

#include <stdexcept>

namespace vtr::test {

Witnesses::Witnesses(sandbox::Network& network)
    : network_(network),
      ecs_(network.AddEcs("witness")),
      visitor_(network.AddActor("visitor")),
      dids_{visitor_.did()},
      families_{AddFamily("castor"), AddFamily("pollux")} {
  Flip();
}

Witnesses::Family Witnesses::AddFamily(const std::string& name) {
  sandbox::Actor& parent = network_.AddActor(name);
  const sandbox::Grant grant = network_.Equip(parent, {.ecs = &ecs_});
  sandbox::Actor& child =
      network_.AddService(name + "-child", {.ecs = &ecs_, .service_issuer = &parent});
  dids_.insert(dids_.end(), {parent.did(), child.did()});
  return {&parent, &child, grant};
}

void Witnesses::Flip() {
  const bool is_odd = ++flips_ % 2 == 1;
  Testimony testimony = {.deposit = flips_, .visitor_listed = is_odd};
  for (const Family& family : families_) {
    const bool is_valid = (&family == &families_.front()) == is_odd;
    family.grant.Edit([&](ledger::Permission& row) {
      // The credentials were issued between these two days.
      row.effective_from = network_.Day(is_valid ? -365 : -10);
      row.deposit = testimony.deposit;
    });
    for (const sandbox::Actor* actor : {family.parent, family.child}) {
      testimony.statuses[actor->did()] = is_valid ? "TRUSTED" : "UNTRUSTED";
    }
  }
  if (testimony.visitor_listed) {
    network_.Touch(visitor_);
    testimony.statuses[visitor_.did()] = "UNTRUSTED";
  } else {
    network_.Unlist(visitor_);
    testimony.statuses[visitor_.did()] = nullptr;
  }
  const std::lock_guard lock(mutex_);
  history_[network_.ledger().height() + 1] = std::move(testimony);
}

Testimony Witnesses::At(ledger::Height height) const {
  const std::lock_guard lock(mutex_);
  const auto later = history_.upper_bound(height);
  if (later == history_.begin()) throw std::out_of_range("there were no witnesses at that height");
  return std::prev(later)->second;
}

}  // namespace vtr::test
