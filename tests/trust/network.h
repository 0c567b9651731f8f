#pragma once

#include <gmock/gmock.h>

#include <map>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <vector>

#include "lib/trust/assess.h"
#include "lib/trust/explain.h"
#include "lib/trust/offer.h"
#include "sandbox/network.h"
#include "tests/support/results.h"

namespace vtr::trust {

using json::Array;
using json::Object;
using json::Value;
using sandbox::Actor;
using sandbox::CredentialOptions;
using sandbox::DataModel;
using sandbox::Operator;
using sandbox::ServiceOptions;
using sandbox::Suite;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

// All that a resolver would tell of one DID.
struct Outcome {
  Finding finding;
  Assessment assessment;
  Verdict verdict;
  Explanation explanation;

  // Of its credentials, in order, the last rule included.
  std::vector<ErrorCode> failures() const;
  // The first credential of this kind. Throws if there is none.
  const JudgedCredential& credential(EcsType type) const;
};

void PrintTo(const Outcome& outcome, std::ostream* out);
void PrintTo(ErrorCode code, std::ostream* out);
void PrintTo(const Explanation& check, std::ostream* out);

// Parents first, each without its children.
std::vector<Explanation> Flattened(Explanation check);

// A sandbox network in memory, with a resolver's view of it in which every page has just been
// fetched. One Memo serves for the whole test, so an entry that went stale would show.
class Network : public sandbox::Network {
 public:
  explicit Network(ledger::ApiVersion version = ledger::ApiVersion::kV1);

  // The configured registries and ECS ecosystems are the sandbox's own.
  Rules rules;
  absl::Time clock;
  // Pages that Pass1 has not tried.
  std::set<std::string> untried;
  // Whether no registry has been asked for any digest.
  bool anchors_unanswered = false;

  // A passing failure: the page as it is now stays in use as the last good copy.
  void Interrupt(const std::string& url);
  // Names the DID in the directory.
  void List(const std::string& did);
  // A service that may issue Organization credentials on these terms.
  Actor& AddRegistrar(const std::string& name, const ledger::Permission& terms = {});
  // A schema that is not essential, which `issuer` may issue.
  sandbox::Schema AddBadge(Actor& issuer);

  // Every DID that a ledger names.
  std::set<std::string> ListedDids();
  Assessed AssessOne(const std::string& subject) { return AssessOne(subject, memo_); }
  Assessed AssessOne(const std::string& subject, Memo& memo);

  // Assesses every listed DID and decides them together. It fails the test if the explanation is at
  // odds with the verdict.
  Outcome Evaluate(const std::string& did);
  Outcome Evaluate(const Actor& actor) { return Evaluate(actor.did()); }

  JudgedOffer Verify(const Offer& offer);

 private:
  Rules ConfiguredRules();

  Memo memo_;
  std::map<std::string, std::string> last_good_;
};

// The member at `key`, to be edited.
inline Value& In(Value& object, std::string_view key) { return *object.mutable_object().Find(key); }

// An edit that sets a member; null removes it.
sandbox::Edit Setting(const std::string& key, const Value& value);

MATCHER(IsTrusted, "") { return arg.verdict.status == TrustStatus::kTrusted; }
MATCHER(IsPartial, "") { return arg.verdict.status == TrustStatus::kPartial; }
MATCHER_P(IsUntrusted, reason, "is untrusted for " + std::string(Name(reason))) {
  return arg.verdict.status == TrustStatus::kUntrusted && arg.verdict.reason == reason;
}
MATCHER_P(HasOnlyFailure, code, "has only the failure " + std::string(Name(code))) {
  return arg.failures() == std::vector{code};
}

inline auto IsFlawless() {
  return AllOf(IsTrusted(), testing::Property(&Outcome::failures, IsEmpty()));
}

// Its Organization credential, and nothing else, fails with this code.
inline auto LosesItsOperator(ErrorCode code) {
  return AllOf(IsUntrusted(Reason::kNoOperatorCredential), HasOnlyFailure(code));
}

inline auto HasDereferenceError(const std::string& words) {
  return Field(&Outcome::assessment,
               Field(&Assessment::dereference_errors,
                     Contains(Field(&DereferenceError::error, HasSubstr(words)))));
}

}  // namespace vtr::trust
