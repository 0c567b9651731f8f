#pragma once

#include <deque>
#include <functional>
#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "sandbox/network.h"

namespace vtr::test {

// Random changes to the ledgers and the web of a network with two registries. The same seed makes
// the same changes.
//
// Each change on the web is announced as a resolver expects, by a ledger message or a refresh
// request, and only for the DID that made it: its dependants are for the resolver to find.
class Churn {
 public:
  using Refresh = std::function<void(const std::string& did)>;

  // Adds the second registry, and stages a first population.
  Churn(sandbox::Network& network, uint32_t seed, Refresh refresh,
        ledger::ApiVersion second_version = ledger::ApiVersion::kV1);

  // Makes one change and stages its ledger rows. Returns what it was, in words.
  std::string Change();

  // A number below `limit`.
  size_t Draw(size_t limit) { return random_() % limit; }
  bool OneIn(size_t count) { return Draw(count) == 0; }

  // Every DID that it has made, tracked or not.
  const std::vector<std::string>& dids() const { return dids_; }

 private:
  // An ECS ecosystem, with a VTJSC and a status list that keep changing.
  struct Realm {
    const sandbox::Ecs* ecs = nullptr;
    sandbox::Schema fickle_schema;
    sandbox::StatusList* status_list = nullptr;
    std::vector<sandbox::StatusSlot> slots;
  };
  // What it takes to issue a credential again.
  struct Holding {
    sandbox::Actor* issuer = nullptr;
    sandbox::Schema schema;
    sandbox::CredentialOptions options;
    bool presented = false;
  };
  struct Member {
    sandbox::Actor* actor = nullptr;
    Realm* realm = nullptr;
    // Its own, and that of any did:web alias.
    std::vector<std::string> dids;
    // By the name of the presentation.
    std::map<std::string, Holding> holdings;
  };
  struct Licence {
    Member* member = nullptr;
    sandbox::Grant grant;
  };
  struct Repair {
    std::string of;
    std::function<void()> make;
  };

  template <typename Items>
  auto& Pick(Items& items) {
    return *std::next(items.begin(), Draw(items.size()));
  }
  sandbox::Ledger& AnyLedger() { return Pick(network_.ledgers()); }
  // As often as not an issuer, since what befalls those spreads.
  Member& AnyMember();
  // Either before the credentials were issued, or after.
  absl::Time AnyPastDay() { return network_.Day(OneIn(3) ? -10 : -50); }

  void AddRealm(const sandbox::Ecs& ecs);
  Member& AddMember();
  void Hold(Member& member, const std::string& name, Holding holding);
  void Reissue(Member& member, const std::string& name);
  void HoldOrganization(Member& member, const Licence& notary);
  void List(const Member& member, sandbox::Ledger& ledger);
  void Announce(const Member& member);
  // Keeps the way to undo a harm for later, and returns `what`.
  std::string Harm(std::string what, std::function<void()> repair);

  // The changes.
  std::string AddService();
  std::string AddDelegatedService();
  std::string AddNotary();
  std::string FormCycle();
  std::string JoinAnotherEcosystem();
  std::string AddSecondOperator();
  std::string Withdraw();
  std::string RotateKeys();
  std::string Deactivate();
  std::string AlterPermission();
  std::string SlashAccount();
  std::string AlterDirectory();
  std::string RevokeCredential();
  std::string SpoilVtjsc();
  std::string AddGuild();
  std::string AlterGuild();
  std::string UpdateStatistics();
  std::string AddSession();
  std::string UpdateParameter();
  std::string MakeRepair();

  sandbox::Network& network_;
  std::mt19937 random_;
  const Refresh refresh_;
  // Cites each realm's fickle VTJSC and status list and never changes, so that a refresh of this
  // one DID is enough to announce them.
  sandbox::Actor& auditor_;
  bool founded_ = false;
  std::deque<Realm> realms_;
  std::deque<Member> members_;
  // The permissions to issue Service credentials, and Organization credentials.
  std::vector<Licence> parents_;
  std::vector<Licence> notaries_;
  std::vector<const Member*> delegated_;
  std::vector<sandbox::Ecosystem> guilds_;
  std::vector<Repair> repairs_;
  std::vector<std::string> dids_;
};

}  // namespace vtr::test
