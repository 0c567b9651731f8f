#include "sandbox/network.h"

#include <gmock/gmock.h>

#include <set>

#include "lib/credential/presentation.h"
#include "lib/credential/status_list.h"
#include "lib/crypto/digest.h"
#include "lib/did/resolve.h"
#include "lib/indexer/follower.h"
#include "sandbox/node.h"
#include "tests/sandbox/loopback.h"

namespace vtr::sandbox {
namespace {

using credential::VerifiedCredential;
using test::Fails;
using test::IsOk;
using test::Must;

// Checks signatures as a resolver would, wherever the pages come from.
class Reader {
 public:
  explicit Reader(const Web& web)
      : fetch_([&web](const std::string& url) { return web.Find(url); }) {}
  explicit Reader(http::Client& client)
      : fetch_([&client](const std::string& url) {
          const http::ClientResponse reply = Must(client.Get({.url = url}));
          return reply.status == 200 ? std::optional(reply.body) : std::nullopt;
        }) {}

  Result<did::Document> Resolve(const std::string& did) {
    ASSIGN_OR_RETURN(const std::string url, did::DocumentUrl(did));
    ASSIGN_OR_RETURN(const std::string page, Page(url));
    return did::Resolve(did, {page}, {.now = Now()});
  }

  Result<VerifiedCredential> CredentialAt(const std::string& url) {
    ASSIGN_OR_RETURN(const std::string page, Page(url));
    return Verify(credential::ParseCredential(page, contexts_));
  }

  // Fails with the first thing that does not verify.
  Result<std::vector<VerifiedCredential>> CredentialsOf(const std::string& did) {
    ASSIGN_OR_RETURN(const did::Document holder, Resolve(did));
    std::vector<VerifiedCredential> credentials;
    for (const std::vector<std::string>& urls : holder.LinkedPresentations()) {
      ASSIGN_OR_RETURN(const std::string page, Page(urls.front()));
      ASSIGN_OR_RETURN(const auto presentation, credential::ParsePresentation(page));
      RETURN_IF_ERROR(credential::VerifyPresentation(presentation, holder, contexts_));
      for (const json::Value& embedded : presentation.credentials()) {
        ASSIGN_OR_RETURN(auto verified, Verify(credential::ReadCredential(embedded, contexts_)));
        credentials.push_back(std::move(verified));
      }
    }
    return credentials;
  }

 private:
  Result<std::string> Page(const std::string& url) {
    if (const std::optional<std::string> page = fetch_(url)) return *page;
    return Fail(Code::kNotFound, "no page at {}", url);
  }

  Result<VerifiedCredential> Verify(const Result<credential::Credential>& read) {
    RETURN_IF_ERROR(read);
    ASSIGN_OR_RETURN(const did::Document issuer, Resolve(read->issuer()));
    return credential::VerifyCredential(*read, issuer);
  }

  std::function<std::optional<std::string>(const std::string&)> fetch_;
  jsonld::BuiltInContexts contexts_;
};

void Rename(json::Value& credential) {
  credential.mutable_object().Find("credentialSubject")->Set("name", "Someone else");
}

class NetworkTest : public testing::Test {
 protected:
  Result<std::vector<VerifiedCredential>> CredentialsOf(const Actor& actor) {
    return reader_.CredentialsOf(actor.did());
  }

  Network network_;
  Reader reader_{network_.web()};
};

class SuiteTest : public NetworkTest, public testing::WithParamInterface<Suite> {};

TEST_P(SuiteTest, EveryClaimIsSigned) {
  const Actor& service = network_.AddService("service", {.suite = GetParam()});

  const auto credentials = Must(CredentialsOf(service));
  ASSERT_EQ(credentials.size(), 2);
  EXPECT_EQ(credentials[0]->issuer(), network_.registrar().did());
  EXPECT_EQ(credentials[1]->schema_id(), network_.ecs().service.vtjsc_id);
  for (const VerifiedCredential& credential : credentials) {
    EXPECT_EQ(credential->subject_id(), service.did());
    EXPECT_EQ(credential->issued_at(), network_.Day(-30));
    EXPECT_THAT(credential->unsigned_claims(), testing::IsEmpty());
  }
}

TEST_P(SuiteTest, AnEditIsSignedAndTamperingIsNot) {
  const Actor& edited =
      network_.AddService("a", {.suite = GetParam(), .service = {.edit = Rename}});
  const Actor& forged =
      network_.AddService("b", {.suite = GetParam(), .service = {.tamper = Rename}});

  EXPECT_EQ(Must(CredentialsOf(edited))[1]->claims()["name"].string(), "Someone else");
  EXPECT_TRUE(Fails(CredentialsOf(forged), Code::kBadSignature));
}

TEST_P(SuiteTest, PresentationsAdaptToTheirCredentials) {
  const Actor& service = network_.AddService("service", {.service = {.suite = GetParam()}});
  const Schema schema =
      network_.AddVtjsc(network_.ecs().persona, {.credential = {.suite = GetParam()}});

  EXPECT_TRUE(IsOk(CredentialsOf(service)));
  EXPECT_TRUE(IsOk(CredentialsOf(*schema.ecosystem.actor)));
  EXPECT_TRUE(IsOk(reader_.CredentialAt(schema.vtjsc_id)));
}

INSTANTIATE_TEST_SUITE_P(All, SuiteTest,
                         testing::Values(Suite::kEd25519Signature2018, Suite::kEd25519Signature2020,
                                         Suite::kEddsaRdfc, Suite::kEddsaJcs, Suite::kEcdsaRdfc,
                                         Suite::kEcdsaJcs, Suite::kJose, Suite::kJwt));

TEST_F(NetworkTest, TheLegacyModelLeavesClaimsUnsigned) {
  const Actor& service = network_.AddService("old", {.service = {.model = DataModel::kV1Legacy}});

  EXPECT_THAT(Must(CredentialsOf(service))[1]->unsigned_claims(),
              testing::Contains("privacyPolicy"));
}

TEST_F(NetworkTest, TheSameNamesAndTimeGiveTheSamePages) {
  Network twin(network_.now());
  const ServiceOptions options = {.actor = {.method = did::Method::kWebvh}};
  const Actor& one = network_.AddService("same", options);
  twin.AddService("same", options);

  for (const std::string& url : {one.document_url(), one.PresentationUrl("organization")}) {
    EXPECT_EQ(network_.web().Find(url).value(), twin.web().Find(url).value());
  }
  EXPECT_THROW(twin.AddActor("same"), std::invalid_argument);
}

TEST_F(NetworkTest, AnotherSignerIsFoundOutByKeyOrBySignature) {
  Actor& other = network_.AddActor("other");
  const Actor& open = network_.AddService("open", {.service = {.signer = &other}});
  const Actor& sly =
      network_.AddService("sly", {.service = {.signer = &other, .impersonate = true}});

  EXPECT_TRUE(Fails(CredentialsOf(open), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(CredentialsOf(sly), Code::kBadSignature));
}

TEST_F(NetworkTest, DelegatedServiceHoldsOnlyItsIssuersServiceCredential) {
  Actor& parent = network_.AddService("parent");
  const Actor& child = network_.AddService("child", {.service_issuer = &parent});
  parent.WithdrawOrganization();

  const auto credentials = Must(CredentialsOf(child));
  ASSERT_EQ(credentials.size(), 1);
  EXPECT_EQ(credentials[0]->issuer(), parent.did());
  EXPECT_EQ(network_.ledger().PermissionsOf(child.did()).at(0).role, ledger::Role::kHolder);
  EXPECT_EQ(Must(CredentialsOf(parent)).size(), 1);
}

TEST_F(NetworkTest, RotationEndsOldSignaturesUnlessTheKeysAreKept) {
  Actor& service = network_.AddService("service", {.actor = {.method = did::Method::kWebvh}});

  service.RotateKeys(/*keep_old=*/true);
  EXPECT_TRUE(IsOk(CredentialsOf(service)));
  service.RotateKeys();
  EXPECT_TRUE(Fails(CredentialsOf(service), Code::kKeyNotAuthorized));
  network_.Equip(service);
  EXPECT_TRUE(IsOk(CredentialsOf(service)));
}

TEST_F(NetworkTest, LogAndAliasNameEachOther) {
  const Actor& actor = network_.AddActor("twin", {.method = did::Method::kWebvh, .alias = true});

  EXPECT_EQ(Must(reader_.Resolve(actor.did())).also_known_as(), std::vector{actor.web_did()});
  EXPECT_EQ(Must(reader_.Resolve(actor.web_did())).also_known_as(), std::vector{actor.did()});
}

TEST_F(NetworkTest, LogTakesAnEditButNotTampering) {
  Actor& actor = network_.AddActor("logged", {.method = did::Method::kWebvh});
  const auto naming = [](const char* name) {
    return [name](json::Value& document) { document.Set("alsoKnownAs", json::Array{name}); };
  };

  actor.TamperWithDocument(naming("did:web:a.example"));
  EXPECT_FALSE(reader_.Resolve(actor.did()).ok());
  actor.EditDocument(naming("did:web:b.example"));
  EXPECT_EQ(Must(reader_.Resolve(actor.did())).also_known_as().at(0), "did:web:b.example");
  actor.Deactivate();
  EXPECT_TRUE(Fails(reader_.Resolve(actor.did()), Code::kNotFound));
}

TEST_F(NetworkTest, VtjscBindsTheLedgersSchemaToItsEcosystem) {
  Ledger& testnet = network_.AddRegistry("vna-other-1", /*production=*/false);
  const Ecosystem guild = network_.AddEcosystem("guild", {.ledger = &testnet});
  const Schema schema = network_.AddSchema(guild, SchemaOf("GuildCredential"));
  network_.Commit();

  const ledger::Rows rows = testnet.RowsAt(testnet.height());
  const VerifiedCredential vtjsc = Must(reader_.CredentialAt(schema.vtjsc_id));
  EXPECT_EQ(vtjsc->issuer(), rows.trust_registries.at(0).did);
  EXPECT_EQ(vtjsc->subject_id(), "vpr:verana:vna-other-1/cs/v1/js/1");
  EXPECT_TRUE(
      crypto::MatchesSri(vtjsc->claims()["digestSRI"].string(), rows.schemas.at(0).json_schema));
  const auto& rules = rows.trust_registries.at(0).ActiveFramework()->documents.at(0);
  EXPECT_TRUE(crypto::MatchesSri(rules.digest_sri, network_.web().Find(rules.url).value()));
}

TEST_F(NetworkTest, StatusListRevokesOnlyTheGivenSlot) {
  StatusList& list = network_.AddStatusList(network_.registrar());
  const StatusSlot slot = list.NewSlot();
  const Actor& first = network_.AddService("first", {.operator_credential = {.status = slot}});
  const Actor& second =
      network_.AddService("second", {.operator_credential = {.status = list.NewSlot()}});
  const auto is_revoked = [&](const Actor& actor) {
    const auto bits =
        Must(credential::ReadStatusList(Must(reader_.CredentialAt(list.url())), list.url()));
    return Must(credential::IsSet(bits, Must(CredentialsOf(actor))[0]->statuses().at(0)));
  };

  list.Revoke(slot);
  EXPECT_TRUE(is_revoked(first));
  EXPECT_FALSE(is_revoked(second));
  list.Reinstate(slot);
  EXPECT_FALSE(is_revoked(first));
}

class ServedNetworkTest : public testing::Test {
 protected:
  int StatusOf(const std::string& url, http::Fields headers = {}) {
    return Must(client_->Get({.url = url, .headers = std::move(headers)})).status;
  }

  const ScratchFolder folder_;
  const std::unique_ptr<Network> network_ = Must(Network::Serve({.folder = folder_.path()}));
  const std::unique_ptr<http::Client> client_ =
      LoopbackClient(network_->Settings().at("EXTRA_CA_FILE"));
  const Actor& actor_ = network_->AddService("shop", {.actor = {.method = did::Method::kWebvh}});
  Web& web_ = network_->web();
};

TEST_F(ServedNetworkTest, DocumentsVerifyOverTlsForThoseWhoTrustTheAuthority) {
  EXPECT_EQ(Must(Reader(*client_).CredentialsOf(actor_.did())).size(), 2);
  EXPECT_EQ(web_.hits(actor_.PresentationUrl("service")), 1);
  EXPECT_FALSE(LoopbackClient()->Get({.url = actor_.document_url()}).ok());
}

TEST_F(ServedNetworkTest, UnchangedPageIsNotSentAgain) {
  const std::string url = actor_.Url("page");
  web_.Put(url, "1");
  const http::ClientResponse first = Must(client_->Get({.url = url}));
  const http::Fields condition = {{"If-None-Match", std::string(first.header("ETag").value())}};

  EXPECT_EQ(StatusOf(url, condition), 304);
  web_.Put(url, "2");
  EXPECT_EQ(StatusOf(url, condition), 200);
  web_.Remove(url);
  EXPECT_EQ(StatusOf(url, condition), 404);
}

TEST_F(ServedNetworkTest, TheClosestFaultAppliesUntilItIsSpent) {
  web_.faults().Set(actor_.Url(""), {.status = 503});
  web_.faults().Set(actor_.document_url(),
                    {.status = 429, .delay = absl::Milliseconds(5), .times = 1});

  EXPECT_EQ(StatusOf(actor_.document_url()), 429);
  EXPECT_EQ(StatusOf(actor_.document_url()), 503);
  EXPECT_EQ(StatusOf(network_->registrar().document_url()), 200);
}

TEST_F(ServedNetworkTest, StalledPageHoldsUpNoOther) {
  web_.faults().Set(actor_.Url(""), {.delay = absl::InfiniteDuration()});

  EXPECT_TRUE(
      Fails(client_->Get({.url = actor_.document_url(), .timeout = absl::Milliseconds(100)}),
            Code::kUnavailable));
  EXPECT_EQ(StatusOf(network_->registrar().document_url()), 200);
}

TEST(DemoTest, TheCastIsWhoTheLedgerNamesAndOnlyThreeSignaturesAreBad) {
  const ScratchFolder folder;
  const auto demo = Must(Node::Start(folder.path()));
  const std::stop_source stop;
  const auto follower =
      Must(indexer::Follower::Create({.base_urls = {demo->indexer_url()}}, stop.get_token()));
  const ledger::Step step = Must(follower->InitialStep(Must(follower->Tip())));
  std::set<std::string> on_ledger;
  for (const ledger::Permission& permission : step.rows.permissions)
    on_ledger.insert(permission.did);

  const auto client = LoopbackClient(demo->Settings().at("EXTRA_CA_FILE"));
  Reader reader(*client);
  std::set<std::string> in_cast;
  std::set<std::string> badly_signed;
  for (const CastMember& member : demo->cast()) {
    in_cast.insert(member.did);
    if (!reader.CredentialsOf(member.did).ok()) badly_signed.insert(member.did);
  }

  EXPECT_EQ(in_cast, on_ledger);
  EXPECT_THAT(badly_signed, testing::UnorderedElementsAre(demo->DidOf("havn-login"),
                                                          testing::HasSubstr(":magpie."),
                                                          testing::HasSubstr(":parcel-fees.")));
}

}  // namespace
}  // namespace vtr::sandbox
