// From credentials to who is a Verifiable Service.

#include <random>

#include "tests/support/shared.h"
#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

void PresentOrganization(Actor& holder, const std::string& name, Actor& issuer,
                         const sandbox::Ecs& ecs) {
  holder.Present(
      name, issuer.Issue(ecs.organization, holder, {.claims = sandbox::OrganizationClaims(name)}));
}

void PresentService(Actor& holder, const sandbox::Schema& schema) {
  holder.Present("second", holder.Issue(schema, holder, {.claims = sandbox::ServiceClaims("two")}));
}

TEST(VerdictTest, AServiceNeedsAServiceCredentialAndAnOperator) {
  Network network;
  Actor& service = network.AddService("service");
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
  EXPECT_THAT(network.Evaluate(network.AddService("person", {.operator_kind = Operator::kPersona})),
              IsFlawless());
  service.WithdrawOrganization();
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kNoOperatorCredential));
  service.WithdrawService();
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kNoServiceCredential));
}

TEST(VerdictTest, ADelegatedServiceFallsWithItsIssuer) {
  Network network;
  Actor& parent = network.AddService("parent");
  Actor& child = network.AddService("child", {.service_issuer = &parent});
  EXPECT_THAT(network.Evaluate(child).verdict.supports, ElementsAre(Support{0, parent.did(), 0}));
  parent.WithdrawOrganization();
  EXPECT_THAT(network.Evaluate(child), AllOf(IsUntrusted(Reason::kNoServiceCredential),
                                             HasOnlyFailure(ErrorCode::kIssuerNotVerifiable)));
}

TEST(VerdictTest, TheOperatorIsThatOfTheIssuerItself) {
  Network network;
  Actor& child = network.AddService("child", {.service_issuer = &network.AddService("parent")});
  network.Permit(network.ecs().service, child);
  Actor& grandchild = network.AddService(
      "grandchild", {.service_issuer = &child, .operator_kind = Operator::kOrganization});
  EXPECT_THAT(network.Evaluate(grandchild), IsUntrusted(Reason::kNoOperatorCredential));
}

TEST(VerdictTest, OperatorsAreCountedBeforeTheirIssuersStandingIsAsked) {
  Network network;
  Actor& service = network.AddService("service");
  Actor& nobody = network.AddActor("nobody");
  PresentOrganization(service, "other", nobody, network.ecs());
  EXPECT_THAT(network.Evaluate(service), IsTrusted());
  network.Permit(network.ecs().organization, nobody);
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kMultipleOperatorCredentials));
}

TEST(VerdictTest, OperatorsOfOtherEcosystemsCountOnlyIfItsOwnHasNone) {
  Network network;
  const sandbox::Ecs& second = network.AddEcs("second");
  Actor& service = network.AddService("service");
  PresentOrganization(service, "one", *second.registrar, second);
  PresentOrganization(service, "two", *second.registrar, second);
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
  service.WithdrawOrganization();
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kMultipleOperatorCredentials));
  service.Withdraw("two");
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
}

TEST(VerdictTest, OneEcosystemOfTwoIsPartialAndStillAVerifiableService) {
  Network network;
  const sandbox::Ecs& second = network.AddEcs("second");
  Actor& parent = network.AddService("parent");
  PresentService(parent, second.service);
  EXPECT_THAT(network.Evaluate(parent), IsPartial());
  EXPECT_THAT(network.Evaluate(network.AddService("child", {.service_issuer = &parent})),
              IsFlawless());
  network.Permit(second.service, parent);
  EXPECT_THAT(network.Evaluate(parent), IsFlawless());
}

TEST(VerdictTest, AVtjscThatCannotBeReadStillNamesItsEcosystem) {
  Network network;
  const auto unknown = [](Value& vc) { In(vc, "proof").Set("type", "RsaSignature2018"); };
  Actor& service = network.AddService("service");
  PresentService(service, network.AddVtjsc(network.AddEcs("second").service,
                                           {.credential = {.tamper = unknown}}));
  EXPECT_THAT(network.Evaluate(service),
              AllOf(IsPartial(), HasOnlyFailure(ErrorCode::kSchemaCredentialInvalid)));
}

TEST(VerdictTest, AFailingCredentialThatIsNotNeededChangesNothing) {
  Network network;
  Actor& service = network.AddService("service");
  Actor& nobody = network.AddActor("nobody");
  service.Present("badge", nobody.Issue(network.AddBadge(nobody), service));
  service.Present("old",
                  service.Issue(network.ecs().service, service, {.expires = network.Day(-1)}));
  EXPECT_THAT(network.Evaluate(service), IsTrusted());
  EXPECT_THAT(network.Evaluate(service).failures(),
              ElementsAre(ErrorCode::kIssuerNotVerifiable, ErrorCode::kExpired));
}

TEST(VerdictTest, OnlyAConfiguredEcosystemHasEssentialSchemas) {
  Network network;
  const sandbox::Ecs& lookalike = network.AddEcs("lookalike", {.recognised = false});
  Actor& service = network.AddService("service", {.ecs = &lookalike});
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kNoServiceCredential));
  network.rules.ecs_ecosystems = {{lookalike.ecosystem.did(), "vpr:verana:another"}};
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kNoServiceCredential));
  network.rules.ecs_ecosystems = {{lookalike.ecosystem.did(), network.ledger().id()}};
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
}

TEST(VerdictTest, ATrustRegistryThatNamesAnothersDidGainsNothing) {
  Network network;
  Actor& impostor = network.AddActor("impostor");
  const auto schema =
      network.AddSchema(network.AddEcosystem(*network.ecs().ecosystem.actor),
                        sandbox::OrganizationSchema(), {.vtjsc = {.issuer = &impostor}});
  network.Permit(schema, impostor);
  network.Equip(impostor, {.operator_issuer = &impostor, .operator_schema = &schema});
  EXPECT_THAT(network.Evaluate(impostor), LosesItsOperator(ErrorCode::kSchemaCredentialInvalid));
}

TEST(VerdictTest, EveryPublishedEssentialSchemaIsKnown) {
  SKIP_WITHOUT_SHARED();
  for (const char* generation : {"v3-network", "v3-spec", "v4-draft4", "v4-final"}) {
    for (const auto& [name, type] : {std::pair("service", EcsType::kService),
                                     {"organization", EcsType::kOrganization},
                                     {"persona", EcsType::kPersona},
                                     {"useragent", EcsType::kUserAgent}}) {
      const std::string path = fmt::format("vectors/verana/schemas/{}/{}.json", generation, name);
      const SchemaText text = ReadSchemaText(test::SharedText(path));
      EXPECT_EQ(text.resembles, type) << path;
      EXPECT_TRUE(test::IsOk(text.compiled)) << path;
    }
  }
}

TEST(VerdictTest, ProductionNeedsBothCredentialsOnProductionRegistries) {
  Network network;
  const auto& test = network.AddEcs("test", {.ledger = &network.AddRegistry("test", false)});
  const auto is_production = [&](const char* name, const ServiceOptions& options) {
    return network.Evaluate(network.AddService(name, options)).verdict.production;
  };
  EXPECT_TRUE(is_production("both", {}));
  EXPECT_FALSE(is_production(
      "service", {.operator_issuer = test.registrar, .operator_schema = &test.organization}));
  EXPECT_FALSE(is_production("operator", {.service_schema = &test.service}));
  EXPECT_FALSE(is_production("untrusted", {.operator_kind = Operator::kNone}));
}

TEST(VerdictTest, TheTrustRootNeedNotBeAServiceUnderItsOwnSchemas) {
  Network network;
  Actor& root = *network.ecs().ecosystem.actor;
  root.WithdrawService();
  EXPECT_THAT(network.Evaluate(network.AddService("service")), IsFlawless());

  const sandbox::Ecs& second = network.AddEcs("second");
  network.Permit(second.organization, root);
  EXPECT_THAT(
      network.Evaluate(network.AddService("abroad", {.ecs = &second, .operator_issuer = &root})),
      LosesItsOperator(ErrorCode::kIssuerNotVerifiable));
}

TEST(VerdictTest, IssuersInACycleStandOrFallTogether) {
  Network network;
  Actor& one = network.AddRegistrar("one");
  Actor& other = network.AddRegistrar("other");
  PresentOrganization(one, "organization", other, network.ecs());
  PresentOrganization(other, "organization", one, network.ecs());
  EXPECT_THAT(network.Evaluate(one), IsFlawless());
  other.WithdrawService();
  EXPECT_THAT(network.Evaluate(one), LosesItsOperator(ErrorCode::kIssuerNotVerifiable));
}

// Random graphs of issuers, and the rule stated as plainly as it can be.
class FixedPointTest : public testing::Test {
 protected:
  using Dids = std::set<std::string>;
  static constexpr int kDids = 7;

  int Below(int bound) { return static_cast<int>(random_() % bound); }
  std::string AnyDid() { return std::to_string(Below(kDids)); }

  Basis RandomBasis(const std::string& did) {
    Assessment assessment{.resolvable = Below(20) != 0};
    const auto add = [&](EcsType type, bool by_holder) {
      JudgedCredential judged{
          .issuer = by_holder ? did : AnyDid(),
          .issuance = Below(5) == 0 ? Issuance::kByTrustRoot : Issuance::kByAnother,
          .ecosystem = Below(4) == 0 ? "b" : "a",
          .ecs_type = type};
      if (judged.issuer == did) judged.issuance = Issuance::kByHolder;
      if (Below(15) == 0) judged.failure.emplace();
      assessment.credentials.push_back(judged);
    };
    for (int i = Below(3) == 0 ? 2 : 1; i > 0; --i) add(EcsType::kService, Below(2) == 0);
    for (int i = Below(6) == 0 ? 2 : 1; i > 0; --i) add(EcsType::kOrganization, false);
    return BasisOf(assessment.resolvable ? assessment : Assessment());
  }

  void NewGraph() {
    for (int i = 0; i < kDids; ++i) bases_[std::to_string(i)] = RandomBasis(std::to_string(i));
  }

  Dids SatisfiedEcosystems(const std::string& did, const Dids& services) const {
    const auto is_trustable = [&](const Voucher& voucher) {
      return voucher.issuance != Issuance::kByAnother || services.contains(voucher.issuer);
    };
    Dids satisfied;
    for (const Voucher& service : bases_.at(did).vouchers) {
      if (service.type != EcsType::kService || !is_trustable(service)) continue;
      std::vector<Voucher> operators = bases_.at(service.issuer).vouchers;
      std::erase_if(operators, [](const Voucher& one) { return !IsOperator(one.type); });
      if (std::ranges::count(operators, service.ecosystem, &Voucher::ecosystem) > 0) {
        std::erase_if(operators,
                      [&](const auto& one) { return one.ecosystem != service.ecosystem; });
      }
      if (operators.size() == 1 && is_trustable(operators[0])) satisfied.insert(service.ecosystem);
    }
    return satisfied;
  }

  // The union of all the sets of DIDs that uphold themselves.
  Dids GreatestFixedPoint() const {
    Dids greatest;
    for (int members = 0; members < 1 << kDids; ++members) {
      Dids set;
      for (int i = 0; i < kDids; ++i) {
        if ((members >> i & 1) != 0) set.insert(std::to_string(i));
      }
      const auto is_upheld = [&](const auto& did) {
        return !SatisfiedEcosystems(did, set).empty();
      };
      if (std::ranges::all_of(set, is_upheld)) greatest.merge(set);
    }
    return greatest;
  }

  Dids AllDids() const {
    Dids dids;
    for (const auto& [did, basis] : bases_) dids.insert(did);
    return dids;
  }

  Dids WithDependants(const std::string& changed) const {
    Dids dids = {changed};
    for (int round = 0; round < kDids; ++round) {
      for (const auto& [did, basis] : bases_) {
        for (const std::string& issuer : basis.issuers) {
          if (dids.contains(issuer)) dids.insert(did);
        }
      }
    }
    return dids;
  }

  // `verdicts`, with those of `dids` decided anew in a random order.
  std::map<std::string, Verdict> Redecide(const Dids& dids,
                                          std::map<std::string, Verdict> verdicts) {
    std::vector<std::string> open(dids.begin(), dids.end());
    std::ranges::shuffle(open, random_);
    StringMap<Standing> graph;
    for (const auto& [did, basis] : bases_)
      graph[did] = {&basis, verdicts[did].IsVerifiableService()};
    const std::vector<Verdict> decided = Decide(open, graph);
    for (size_t i = 0; i < open.size(); ++i) verdicts[open[i]] = decided[i];
    return verdicts;
  }

  std::mt19937 random_{7};
  std::map<std::string, Basis> bases_;
};

TEST_F(FixedPointTest, DecideFindsTheGreatestInAnyOrder) {
  std::map<TrustStatus, int> seen;
  for (int round = 0; round < 400; ++round) {
    NewGraph();
    const auto verdicts = Redecide(AllDids(), {});
    ASSERT_EQ(Redecide(AllDids(), {}), verdicts) << round;
    const Dids services = GreatestFixedPoint();
    for (const auto& [did, verdict] : verdicts) {
      const size_t satisfied = SatisfiedEcosystems(did, services).size();
      ASSERT_EQ(verdict.IsVerifiableService(), services.contains(did)) << round;
      ASSERT_EQ(verdict.status == TrustStatus::kPartial,
                satisfied > 0 && satisfied < bases_[did].ecosystems.size())
          << round;
      ++seen[verdict.status];
    }
  }
  EXPECT_THAT(seen, AllOf(SizeIs(3), testing::Each(testing::Pair(testing::_, testing::Gt(20)))));
}

TEST_F(FixedPointTest, DecidingTheDependantsOfAChangeEqualsDecidingAll) {
  NewGraph();
  auto verdicts = Redecide(AllDids(), {});
  for (int round = 0; round < 3000; ++round) {
    const std::string changed = AnyDid();
    bases_[changed] = RandomBasis(changed);
    verdicts = Redecide(WithDependants(changed), verdicts);
    ASSERT_EQ(verdicts, Redecide(AllDids(), {})) << round;
  }
}

}  // namespace
}  // namespace vtr::trust
