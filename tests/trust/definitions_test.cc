// AnonCreds credential definitions [VT-CRED-ANON].

#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

class DefinitionsTest : public testing::Test {
 protected:
  Assessment Assess() { return network_.Evaluate(issuer_).assessment; }

  Network network_;
  Actor& issuer_ = network_.AddService("issuer", {.actor = {.method = did::Method::kWebvh}});
  const sandbox::Schema schema_ = network_.AddBadge(issuer_);
};

TEST_F(DefinitionsTest, EachNamesItsVtjsc) {
  const std::string first = issuer_.Define(schema_);
  const std::string second = issuer_.Define(network_.ecs().user_agent);
  EXPECT_THAT(Assess().definitions,
              ElementsAre(testing::FieldsAre(first, schema_.vtjsc_id),
                          testing::FieldsAre(second, network_.ecs().user_agent.vtjsc_id)));
}

TEST_F(DefinitionsTest, OneThatItsIssuerDidNotSignAsItStandsIsRefusedAndCostsNoTrust) {
  Actor& mallory = network_.AddActor("mallory");
  const auto relink = [&](Value& resource) {
    In(resource, "metadata").Set("relatedJsonSchemaCredentialId", network_.ecs().persona.vtjsc_id);
  };
  issuer_.Define(schema_, {.signer = &mallory});
  issuer_.Define(schema_, {.signer = &mallory, .impersonate = true});
  issuer_.Define(schema_, {.tamper = relink});
  issuer_.Define(schema_, {.tamper = Setting("proof", {})});
  issuer_.Define(schema_, {.claims = {{"issuerId", mallory.did()}}});
  issuer_.Define(schema_, {.edit = Setting("id", issuer_.did() + "/resources/zOther")});
  EXPECT_THAT(Assess().definitions, IsEmpty());
  EXPECT_THAT(Assess().warnings, AllOf(SizeIs(6), testing::Each(HasSubstr("is refused"))));
  EXPECT_THAT(network_.Evaluate(issuer_), IsFlawless());
}

TEST_F(DefinitionsTest, AListThatIsNotJsonIsAWarning) {
  issuer_.Define(schema_);
  network_.web().Put(issuer_.Url("resources"), "<html>");
  EXPECT_THAT(Assess().warnings, ElementsAre(HasSubstr("definitions cannot be read")));
  EXPECT_THAT(network_.Evaluate(issuer_), IsFlawless());
}

}  // namespace
}  // namespace vtr::trust
