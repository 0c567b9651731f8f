#include "lib/vvp/pipeline.h"

#include "lib/base/text.h"
#include "lib/vvp/context.h"
#include "lib/vvp/vetters.h"

namespace vtr::vvp {
namespace {

class Pipeline {
 public:
  Pipeline(const Call& call, Evidence& evidence, bool may_fetch)
      : call_(call), evidence_(evidence), policy_(evidence.policy()), may_fetch_(may_fetch) {}

  Verdict Run() {
    verdict_.party = call_.party;
    const Result<Identity, Fault> identity = ReadIdentity(call_, policy_);
    if (!identity.ok()) {
      Refute(verdict_.claims, identity.error().code, identity.error().message);
      return std::move(verdict_);
    }
    const Result<Passport, Fault> read = ReadPassport(call_.passport, call_.party, policy_);
    const Passport unread;
    const Passport& passport = read.ok() ? *read : unread;
    Claim passport_claim =
        read.ok() ? CheckPassport(passport, *identity) : Unreadable(read.error());
    std::optional<Dossier> absent;
    if (!verdict_.dossier) absent = AbsentDossier(passport_claim.status == kInvalid);
    const Case given{call_, passport, absent ? *absent : verdict_.dossier->value, policy_};

    verdict_.claims = ClaimOf(is_callee() ? "callee_verified" : "caller_authorised");
    verdict_.claims.children.reserve(8);
    Adopt(verdict_.claims, std::move(passport_claim));
    is_callee() ? AddCalleeClaims(given) : AddCallerClaims(given, read.ok());
    return std::move(verdict_);
  }

  // Whether the verdict is void, for want of something that it might not fetch.
  bool has_missed() const { return has_missed_; }

 private:
  bool is_callee() const { return call_.party == Call::Party::kCallee; }

  bool MayFetch() {
    has_missed_ |= !may_fetch_;
    return may_fetch_;
  }

  Claim Unreadable(const Fault& fault) const {
    Claim claim = ClaimOf("passport_verified");
    Refute(claim, fault.code, fault.message);
    for (const std::string_view name :
         {"dialog_matched", "timing_valid", "signature_valid", "binding_valid"}) {
      if (name == "dialog_matched" && !is_callee()) continue;
      Adopt(claim, Skipped(name, "the PASSporT could not be read"));
    }
    return claim;
  }

  // Also gets the dossier, unless the PASSporT is invalid.
  Claim CheckPassport(const Passport& passport, const Identity& identity) {
    Claim claim = ClaimOf("passport_verified");
    if (is_callee()) Adopt(claim, CheckDialog(call_, passport));
    Adopt(claim, CheckTiming(passport, identity, call_, policy_));
    Claim binding = CheckBinding(passport, identity);
    Evidence::Kept<Signer> signer;
    Signing signing = claim.status == kValid && binding.status == kValid
                          ? CheckSigner(passport, signer)
                          : Signing{Skipped("signature_valid", "the PASSporT is invalid anyway")};
    if (signer && signing.claim.status != kInvalid && !passport.dossier_url.empty()) {
      GetDossier(passport, signer->value);
    }
    Claim signature = signer ? CrossChecked(passport, std::move(signing), signer->value)
                             : std::move(signing.claim);
    if (signature.status == kValid) verdict_.signer = signer;
    Adopt(claim, std::move(signature));
    Adopt(claim, std::move(binding));
    return claim;
  }

  Signing CheckSigner(const Passport& passport, Evidence::Kept<Signer>& signer) {
    const auto check = [&] {
      const auto& log = signer->value.log;
      return log ? CheckSignature(passport, *log) : Signing{signer->value.objection};
    };
    signer = evidence_.FindSigner(passport.oobi, call_.now);
    if (signer) {
      // A signature that fails may be by a key that is newer than our copy of the log.
      Signing signing = check();
      if (signing.claim.status == kValid || call_.now - signer->read_at < kShortMemory)
        return signing;
    }
    signer = MayFetch() ? evidence_.FetchSigner(passport.oobi, call_.now) : nullptr;
    return signer ? check() : Signing{Skipped("signature_valid", "the key state is not at hand")};
  }

  void GetDossier(const Passport& passport, const Signer& signer) {
    verdict_.dossier = evidence_.FindDossier(passport, call_.now);
    verdict_.cache_hit = verdict_.dossier != nullptr;
    if (!verdict_.dossier && MayFetch()) {
      verdict_.dossier = evidence_.FetchDossier(passport, signer, call_.now);
    }
  }

  Claim CrossChecked(const Passport& passport, Signing signing, const Signer& signer) const {
    if (!verdict_.dossier || !signer.log || signing.claim.status != kValid) {
      return std::move(signing.claim);
    }
    const Dossier& dossier = verdict_.dossier->value;
    const std::string& aid = passport.oobi.aid;
    Claim claim =
        dossier.signer_logs.contains(aid)
            ? CrossCheck(passport, std::move(signing), *signer.log, dossier.signer_logs.at(aid))
            : std::move(signing.claim);
    if (dossier.signer_doubts.contains(aid)) Doubt(claim, dossier.signer_doubts.at(aid));
    return claim;
  }

  static Dossier AbsentDossier(bool is_passport_invalid) {
    if (is_passport_invalid) return UnreadDossier("the PASSporT is invalid");
    Dossier dossier = UnreadDossier("there is no dossier");
    dossier.structure = ClaimOf(dossier.structure.rule);
    Refute(dossier.structure, "DOSSIER_URL_MISSING", "the PASSporT has no evd");
    return dossier;
  }

  static Claim Parent(std::string_view name, std::initializer_list<const Claim*> children) {
    Claim parent = ClaimOf(name);
    parent.children.reserve(children.size() + 1);
    for (const Claim* child : children) Adopt(parent, *child);
    return parent;
  }

  void AddCallerClaims(const Case& given, bool has_passport) {
    const Dossier& dossier = given.dossier;
    Claim& root = verdict_.claims;
    Adopt(root, Parent("dossier_verified",
                       {&dossier.chain, &dossier.revocation, &dossier.structure, &dossier.proofs}));
    Claim authorization = ClaimOf("authorization_valid");
    Adopt(authorization, CheckParty(given));
    Adopt(authorization, CheckNumber(given));
    Adopt(root, std::move(authorization));
    Adopt(root, CheckContext(call_, has_passport ? &given.passport : nullptr, policy_),
          policy_.requires_context);
    AddBrand(given);
    if (std::optional<Claim> business = CheckBusiness(given)) Adopt(root, *std::move(business));
    verdict_.has_vetter_warning = AddVetters(given) == kInvalid;
  }

  void AddCalleeClaims(const Case& given) {
    const Dossier& dossier = given.dossier;
    Claim& root = verdict_.claims;
    Claim dossier_claim = Parent("dossier_verified", {&dossier.structure, &dossier.proofs,
                                                      &dossier.chain, &dossier.revocation});
    Adopt(dossier_claim, CheckParty(given));
    Adopt(root, std::move(dossier_claim));
    Adopt(root, CheckNumber(given));
    AddBrand(given);
    if (!given.passport.goal.empty() && !call_.caller_passport.empty()) AddOverlap(given.passport);
    AddVetters(given);
    if (std::optional<Claim> business = CheckBusiness(given)) Adopt(root, *std::move(business));
  }

  void AddBrand(const Case& given) {
    if (given.passport.card.empty()) return;
    Adopt(verdict_.claims, CheckBrand(given));
    verdict_.brand = BrandOn(given.passport.card);
  }

  trust::Validity AddVetters(const Case& given) {
    Adopt(verdict_.claims, CheckVetters(given, verdict_.vetter_constraints),
          policy_.enforces_vetters);
    return verdict_.claims.children.back().status;
  }

  void AddOverlap(const Passport& callee) {
    constexpr char kCode[] = "GOAL_REJECTED";
    const auto caller = ReadPassport(call_.caller_passport, Call::Party::kCaller, policy_);
    if (caller.ok() && caller->goal.empty()) return;
    Claim claim = ClaimOf("goal_overlap_verified");
    if (!caller.ok()) {
      Refute(claim, kCode, "the caller's PASSporT: " + caller.error().message);
    } else if (!IsWithinGoal(callee.goal, caller->goal) &&
               !IsWithinGoal(caller->goal, callee.goal)) {
      Refute(claim, kCode,
             fmt::format("the goals {} and {} do not overlap", Quote(caller->goal),
                         Quote(callee.goal)));
    } else if (!verdict_.signer) {
      claim = Skipped(claim.rule, "the callee's signature is not verified");
    } else {
      Evidence::Kept<Signer> signer;
      const trust::Validity status = CheckSigner(*caller, signer).claim.status;
      if (status == kInvalid) Refute(claim, kCode, "the caller's PASSporT is not rightly signed");
      if (status == kIndeterminate) Doubt(claim, "the caller's signature could not be checked");
    }
    Adopt(verdict_.claims, std::move(claim));
  }

  const Call& call_;
  Evidence& evidence_;
  const Policy& policy_;
  const bool may_fetch_;
  bool has_missed_ = false;
  Verdict verdict_;
};

}  // namespace

Verdict Verify(const Call& call, Evidence& evidence) {
  return Pipeline(call, evidence, /*may_fetch=*/true).Run();
}

std::optional<Verdict> VerifyFromCache(const Call& call, Evidence& evidence) {
  Pipeline pipeline(call, evidence, /*may_fetch=*/false);
  Verdict verdict = pipeline.Run();
  if (pipeline.has_missed()) return std::nullopt;
  return verdict;
}

}  // namespace vtr::vvp
