#include "lib/trust/explain.h"

#include <algorithm>
#include <deque>
#include <set>

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/trust/advice.h"

namespace vtr::trust {
namespace {

// Credentials and URLs in one tree. What decides the verdict comes first.
constexpr int kMostShown = 64;
// Issuers that are shown one inside another. Each adds up to four levels, and JSON and protobuf
// parsers limit nesting. Further ones are passed over, up to kMostPassedOver.
constexpr int kMostNested = 3;
constexpr size_t kMostPassedOver = 128;

using Kinds = bool (*)(EcsType);
bool IsService(EcsType type) { return type == EcsType::kService; }

// A DID that is being explained.
struct Party {
  std::string did;
  Dossier dossier;
  int depth = 0;

  const Assessment& assessment() const { return *dossier.assessment; }
  const Verdict& verdict() const { return *dossier.verdict; }
};

bool HasFailed(const Explanation& check) {
  return check.status != Validity::kValid && !check.cure.empty();
}

void Blame(Explanation& check, Validity status, std::string detail, std::string cure) {
  check.status = status;
  check.root_cause = true;
  check.detail = std::move(detail);
  check.cure = std::move(cure);
}

void Blame(Explanation& check, const Failure& failure, std::string cure) {
  const bool unknown = failure.code == ErrorCode::kUnavailable;
  check.code = Name(failure.code);
  Blame(check, unknown ? Validity::kIndeterminate : Validity::kInvalid, failure.message,
        std::move(cure));
}

// For a check that is known to fail: it takes after the worst of its required children.
void FailWithChildren(Explanation& check) {
  const Explanation* worst = nullptr;
  for (const Explanation& child : check.children) {
    if (!child.required || !HasFailed(child)) continue;
    if (worst == nullptr || child.status < worst->status) worst = &child;
  }
  check.status = worst != nullptr ? worst->status : Validity::kInvalid;
  if (check.cure.empty()) check.cure = worst != nullptr ? worst->cure : advice::kForLimit;
}

void ClearCauses(Explanation& check) {
  check.root_cause = false;
  for (Explanation& child : check.children) ClearCauses(child);
}

Explanation Optional(Explanation check) {
  check.required = false;
  ClearCauses(check);
  return check;
}

Explanation NotReached(Explanation check) {
  check.status = Validity::kIndeterminate;
  check.detail = "not checked, because an earlier check failed";
  return check;
}

bool HasCause(const Explanation& check) {
  return check.root_cause || std::ranges::any_of(check.children, HasCause);
}

// Whether the URL's failure is already told by a credential, or did no harm.
bool IsAccountedFor(const DereferenceError& error, const Assessment& assessment) {
  const std::string& url = error.url;
  return !error.is_over_limit &&
         std::ranges::any_of(assessment.credentials, [&](const JudgedCredential& credential) {
           return url == credential.presentation_url || url == credential.vtjsc_id ||
                  std::ranges::count(credential.trail.status_lists, url) != 0;
         });
}

class Explainer {
 public:
  // Without `follows`, it only notes the issuers that it would have followed.
  Explainer(const FindDossier& find, const Rules& rules, bool follows)
      : find_(find), rules_(rules), follows_(follows) {}

  Explanation OfRoot(const Party& party) {
    Explanation root = OfParty(party);
    if (!party.assessment().resolvable) return root;
    for (const JudgedCredential& credential : party.assessment().credentials) {
      if (!shown_.contains(&credential) && HasRoom(root)) {
        root.children.push_back(Optional(OfCredential(party, credential)));
      }
    }
    for (const DereferenceError& error : party.assessment().dereference_errors) {
      if (!shown_.contains(&error) && HasRoom(root))
        root.children.push_back(Optional(OfUrl(error)));
    }
    return root;
  }

 private:
  Explanation OfParty(const Party& party) {
    explained_.insert(party.did);
    Explanation check{.rule = "verifiable-service",
                      .reference = "VS-REQ",
                      .title = "It is a Verifiable Service in each ECS ecosystem that it claims",
                      .code = std::string(Name(party.verdict().reason)),
                      .evidence = {.did = party.did, .block = party.dossier.block}};
    check.children.push_back(OfDocument(party));
    const Basis basis = BasisOf(party.assessment());
    for (const std::string& ecosystem : basis.ecosystems) {
      check.children.push_back(OfEcosystem(party, ecosystem));
    }
    if (basis.resolvable && basis.ecosystems.empty()) {
      Explanation missing{.rule = "service-credential",
                          .reference = "VS-REQ-2",
                          .title = "It presents a Service credential",
                          .code = std::string(Name(Reason::kNoServiceCredential))};
      ExplainAbsence(party, IsService, "a Service credential", missing);
      check.children.push_back(std::move(missing));
    }
    if (party.verdict().status != TrustStatus::kTrusted) FailWithChildren(check);
    return check;
  }

  static Explanation OfDocument(const Party& party) {
    const auto url = did::DocumentUrl(party.did);
    Explanation check{.rule = "did",
                      .reference = "VS-REQ-1",
                      .title = "The DID resolves",
                      .evidence = {.did = party.did, .url = url.ok() ? *url : ""}};
    const Assessment& assessment = party.assessment();
    if (assessment.resolvable) return check;
    const auto& errors = assessment.dereference_errors;
    const bool unknown = assessment.unresolved == Unresolved::kUnfetched;
    check.code = Name(Reason::kDidUnresolvable);
    if (unknown && !errors.empty()) check.evidence.url = errors.back().url;
    Blame(check, unknown ? Validity::kIndeterminate : Validity::kInvalid,
          errors.empty() ? "it does not resolve" : errors.back().error,
          unknown ? advice::ForUrl(check.evidence.url)
                  : advice::ForDid(assessment.unresolved, party.did));
    return check;
  }

  // One Service credential that holds, and its issuer's operator, are enough.
  Explanation OfEcosystem(const Party& party, const std::string& ecosystem) {
    Explanation check{.rule = "ecosystem",
                      .reference = "VS-REQ-2",
                      .title = "It has a Service credential and an operator in this ecosystem",
                      .evidence = {.did = ecosystem}};
    const auto vouching = VouchingCredentials(party.assessment());
    for (const Support& support : party.verdict().supports) {
      if (support.service >= std::ssize(vouching)) continue;
      const JudgedCredential& service = *vouching[support.service];
      if (service.ecosystem != ecosystem) continue;
      check.children = {OfCredential(party, service),
                        OfOperator(party, support.operator_did, ecosystem)};
      return check;
    }

    std::set<std::string> operators;
    for (const JudgedCredential& service : party.assessment().credentials) {
      if (!IsService(service.ecs_type) || service.ecosystem != ecosystem) continue;
      if (!HasRoom(check)) break;
      check.children.push_back(OfCredential(party, service));
      // The operator is shown even if it has not come to matter yet, so that all can be mended at
      // once. In a cycle of issuers, it may be the only fault that there is.
      if (service.issuer == party.did || !service.failure) {
        operators.insert(OperatorOf(party.did, service.issuer, service.issuance));
      }
    }
    for (const std::string& did : operators) {
      if (operators_.emplace(did, ecosystem).second)
        check.children.push_back(OfOperator(party, did, ecosystem));
    }
    if (std::ranges::none_of(check.children, HasFailed)) {
      check.detail = "its operator's fault is given elsewhere in this tree";
      check.cure = "Have the Service credential's issuer mend its operator credential.";
    }
    FailWithChildren(check);
    return check;
  }

  Explanation OfOperator(const Party& service, const std::string& did,
                         const std::string& ecosystem) {
    const bool is_own = did == service.did;
    Explanation check{.rule = "operator",
                      .reference = is_own ? "VS-REQ-3" : "VS-REQ-4",
                      .title = fmt::format("{} presents one Organization or Persona credential",
                                           is_own ? "It" : "The Service credential's issuer"),
                      .evidence = {.did = did}};
    const std::optional<Dossier> dossier = is_own ? service.dossier : find_(did);
    if (!dossier) return NotReached(std::move(check));
    const Party party{did, *dossier, service.depth};
    const auto vouching = VouchingCredentials(party.assessment());
    const std::vector<int64_t> counted = CountOperators(BasisOf(party.assessment()), ecosystem);

    if (counted.empty()) {
      check.code = Name(Reason::kNoOperatorCredential);
      ExplainAbsence(party, IsOperator, "an Organization or Persona credential", check);
    } else if (counted.size() == 1) {
      check.children.push_back(OfCredential(party, *vouching[counted[0]]));
      if (!party.verdict().IsTrustable(*vouching[counted[0]])) {
        check.code = Name(Reason::kNoOperatorCredential);
        FailWithChildren(check);
      }
    } else {
      for (const int64_t position : counted) {
        if (!HasRoom(check)) break;
        check.children.push_back(Optional(OfCredential(party, *vouching[position])));
      }
      check.code = Name(Reason::kMultipleOperatorCredentials);
      Blame(check, Validity::kInvalid,
            fmt::format("{} presents {} Organization or Persona credentials", did, counted.size()),
            fmt::format("Keep one of them, and unlink the others from the document of {}.", did));
    }
    return check;
  }

  // For a DID that presents no passing credential of a kind: those that failed, or else whatever
  // may have held one.
  void ExplainAbsence(const Party& party, Kinds is_wanted, std::string_view kind,
                      Explanation& check) {
    const Assessment& assessment = party.assessment();
    const JudgedCredential* look_alike = nullptr;
    for (const JudgedCredential& credential : assessment.credentials) {
      if (is_wanted(credential.ecs_type) && HasRoom(check)) {
        check.children.push_back(OfCredential(party, credential));
      } else if (is_wanted(credential.resembles) && credential.ecs_type == EcsType::kNone) {
        look_alike = &credential;
      }
    }
    if (!check.children.empty()) return FailWithChildren(check);

    for (const JudgedCredential& credential : assessment.credentials) {
      if (credential.failure && credential.schema.id == 0 && HasRoom(check)) {
        check.children.push_back(OfCredential(party, credential));
      }
    }
    for (const DereferenceError& error : assessment.dereference_errors) {
      if (room_ > 0 && !IsAccountedFor(error, assessment) && HasRoom(check)) {
        check.children.push_back(OfUrl(error));
      }
    }
    std::string detail = fmt::format("{} does not present {}", party.did, kind);
    if (look_alike != nullptr) {
      detail += fmt::format("; the one at {} is of {}, which is not an ECS ecosystem here",
                            look_alike->presentation_url, look_alike->ecosystem);
    } else if (!check.children.empty()) {
      detail += ", unless it is among what could not be fetched or read";
    }
    Blame(check, Validity::kInvalid, std::move(detail),
          advice::ForMissing(kind, party.did, rules_));
    if (look_alike == nullptr) FailWithChildren(check);
  }

  Explanation OfUrl(const DereferenceError& error) {
    shown_.insert(&error);
    Explanation check{.rule = "fetch",
                      .reference = "TR-1",
                      .title = "A linked document can be fetched",
                      .evidence = {.url = error.url}};
    Blame(check, {ErrorCode::kUnavailable, error.error},
          error.is_over_limit ? advice::kForLimit : advice::ForUrl(error.url));
    return check;
  }

  Explanation OfCredential(const Party& party, const JudgedCredential& credential) {
    shown_.insert(&credential);
    Explanation check{.rule = "credential",
                      .reference = "TR-8",
                      .title = fmt::format("The {} is trustable", advice::KindOf(credential)),
                      .evidence = {.did = party.did,
                                   .url = credential.presentation_url,
                                   .digest_sri = credential.digest_sri}};
    const Trail& trail = credential.trail;
    // An assessment from before trails were kept has only the outcome.
    if (trail.passed.empty() && trail.objections.empty()) {
      if (const auto& failure = credential.failure) {
        Blame(check, *failure,
              advice::ForCredential(std::nullopt, failure->code, credential, party.did, rules_));
        return check;
      }
    } else {
      for (const Rule rule : kRules) {
        if (rule == Rule::kAnchor && !trail.Reached(rule)) continue;
        check.children.push_back(OfRule(party, credential, rule));
      }
    }
    check.children.push_back(OfIssuer(party, credential));
    if (!party.verdict().IsTrustable(credential)) {
      check.code =
          Name(credential.failure ? credential.failure->code : ErrorCode::kIssuerNotVerifiable);
      FailWithChildren(check);
    }
    return check;
  }

  Explanation OfRule(const Party& party, const JudgedCredential& credential, Rule rule) {
    Explanation check = advice::Describe(rule, credential);
    const Trail& trail = credential.trail;
    if (rule == Rule::kIssuerPermission) check.evidence.block = party.dossier.block;
    if (std::ranges::count(trail.passed, rule) != 0) return check;
    const auto objection = std::ranges::find(trail.objections, rule, &Objection::rule);
    if (objection == trail.objections.end()) return NotReached(std::move(check));

    const Failure& failure = objection->failure;
    Blame(check, failure, advice::ForCredential(rule, failure.code, credential, party.did, rules_));
    // Why a signer does not resolve is in its own assessment.
    if (failure.code == ErrorCode::kUnavailable &&
        (rule == Rule::kProof || rule == Rule::kSchemaCredential)) {
      const std::optional<Dossier> signer = find_(check.evidence.did);
      if (signer && !signer->assessment->resolvable) {
        check.root_cause = false;
        check.children.push_back(OfDocument({check.evidence.did, *signer}));
      }
    }
    return check;
  }

  Explanation OfIssuer(const Party& party, const JudgedCredential& credential) {
    Explanation check{.rule = "issuer-standing",
                      .reference = "TR-6",
                      .title = "The issuer is a Verifiable Service",
                      .evidence = {.did = credential.issuer}};
    if (credential.failure) return NotReached(std::move(check));
    if (credential.issuance == Issuance::kByHolder) {
      check.detail = "the holder issued it to itself";
    } else if (credential.issuance == Issuance::kByTrustRoot) {
      check.reference = "TR-7";
      check.title = "The issuer is the trust root";
    }
    if (party.verdict().IsTrustable(credential)) return check;

    const ErrorCode code = ErrorCode::kIssuerNotVerifiable;
    check.status = Validity::kInvalid;
    check.code = Name(code);
    check.detail = fmt::format("{} is not a Verifiable Service", credential.issuer);
    check.cure = advice::ForCredential(std::nullopt, code, credential, party.did, rules_);
    Follow(credential.issuer, party.depth + 1, check);
    return check;
  }

  void Follow(const std::string& issuer, int depth, Explanation& check) {
    if (explained_.contains(issuer)) {
      check.detail += ", for the cause that is given elsewhere in this tree";
    } else if (!follows_) {
      unfollowed_.push_back(issuer);
    } else if (depth > kMostNested) {
      SkipToCause(issuer, check);
    } else if (const auto dossier = room_ > 0 ? find_(issuer) : std::nullopt) {
      check.children.push_back(OfParty({issuer, *dossier, depth}));
      FailWithChildren(check);
    } else {
      check.root_cause = true;
    }
  }

  // Shows the nearest issuer from here on that has a fault of its own.
  void SkipToCause(const std::string& issuer, Explanation& check) {
    std::deque<std::string> queue = {issuer};
    for (size_t passed = 0; !queue.empty() && passed < kMostPassedOver; queue.pop_front()) {
      const std::string& did = queue.front();
      const auto dossier = explained_.insert(did).second && room_ > 0 ? find_(did) : std::nullopt;
      if (!dossier) continue;
      Explainer alone(find_, rules_, /*follows=*/false);
      Explanation tree = alone.OfParty({did, *dossier});
      if (HasCause(tree)) {
        if (did != issuer) check.detail += fmt::format(", because further up {} is not one", did);
        room_ -= kMostShown - alone.room_;
        check.children.push_back(std::move(tree));
        return FailWithChildren(check);
      }
      queue.insert(queue.end(), alone.unfollowed_.begin(), alone.unfollowed_.end());
      ++passed;
    }
    check.root_cause = true;
    check.detail += "; its own explanation says why";
  }

  // Takes a place for one more child. A check always has room for its first.
  bool HasRoom(Explanation& parent) {
    if (room_-- > 0 || parent.children.empty()) return true;
    parent.detail = "there is more than is shown here";
    return false;
  }

  const FindDossier& find_;
  const Rules& rules_;
  bool follows_;
  int room_ = kMostShown;
  StringSet explained_;
  // By DID and ecosystem.
  std::set<std::pair<std::string, std::string>> operators_;
  std::vector<std::string> unfollowed_;
  // Credentials and dereference errors.
  std::set<const void*> shown_;
};

}  // namespace

Explanation Explain(const std::string& did, const Dossier& dossier, const FindDossier& find,
                    const Rules& rules) {
  return Explainer(find, rules, /*follows=*/true).OfRoot({did, dossier});
}

}  // namespace vtr::trust
