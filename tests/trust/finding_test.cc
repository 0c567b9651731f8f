// A finding must name all that it rests on, and the time until which it holds.

#include <random>

#include "lib/did/webvh_writer.h"
#include "lib/trust/subject.h"
#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

TEST(ChangesAtTest, IsTheFirstTimeThatAltersACredential) {
  Network network;
  Actor& service = network.AddService(
      "service", {.operator_credential = {.issued = network.Day(1), .expires = network.Day(2)}});
  network.clock = network.Evaluate(service).finding.changes_at;
  EXPECT_EQ(network.clock, network.Day(1) - absl::Minutes(5));
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
  network.clock = network.Evaluate(service).finding.basis_changes_at;
  EXPECT_EQ(network.clock, network.Day(2));
  EXPECT_THAT(network.Evaluate(service), LosesItsOperator(ErrorCode::kExpired));
}

TEST(ChangesAtTest, AnOptionalCredentialsExpiryDoesNotConcernDependants) {
  Network network;
  Actor& service = network.AddService("service");
  service.Present("badge",
                  service.Issue(network.AddBadge(service), service, {.expires = network.Day(1)}));
  const Finding finding = network.Evaluate(service).finding;
  EXPECT_EQ(finding.changes_at, network.Day(1));
  EXPECT_EQ(finding.basis_changes_at, network.Day(730));
}

TEST(ChangesAtTest, APresentationsExpiryConcernsEveryCredentialInIt) {
  Network network;
  Actor& service = network.AddService("service");
  const Array held = {service.Issue(network.AddBadge(service), service),
                      service.Presented("organization")};
  service.Present(
      "organization", held,
      {.suite = Suite::kJose, .edit = Setting("exp", absl::ToUnixSeconds(network.Day(1)))});
  EXPECT_EQ(network.Evaluate(service).finding.basis_changes_at, network.Day(1));
}

TEST(ChangesAtTest, AnIssuersKeyExpiresWhicheverWayTheClockMoves) {
  Network network;
  Actor& service = network.AddService("service");
  network.registrar().EditDocument([&](Value& document) {
    In(document, "verificationMethod")
        .mutable_array()[0]
        .Set("expires", vtr::FormatTime(network.Day(1)));
  });
  EXPECT_EQ(network.Evaluate(service).finding.changes_at, network.Day(1));
  network.clock = network.Day(1);
  EXPECT_THAT(network.Evaluate(service), LosesItsOperator(ErrorCode::kKeyNotAuthorized));
  network.clock = network.now();
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
}

class LogTest : public testing::Test {
 protected:
  // Publishes a log with entries at these times, and returns its DID.
  std::string Publish(absl::Time first, absl::Time second) {
    did::WebvhWriter log("log.example",
                         crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, "log"), first,
                         Object{{"id", "did:webvh:{SCID}:log.example"}});
    log.Update(Object{{"id", log.did()}}, second);
    network_.web().Put("https://log.example/.well-known/did.jsonl", log.log());
    return log.did();
  }

  Network network_;
};

TEST_F(LogTest, OneDatedAheadIsLookedAtAgainJustWhenItResolves) {
  const std::string did = Publish(network_.Day(-1), network_.Day(1));
  const absl::Time mends_at = network_.Evaluate(did).finding.changes_at;
  network_.clock = mends_at - absl::Milliseconds(1);
  EXPECT_FALSE(network_.Evaluate(did).assessment.resolvable);
  network_.clock = mends_at;
  EXPECT_TRUE(network_.Evaluate(did).assessment.resolvable);
}

TEST_F(LogTest, ALegacyOneResolvesWithAWarningUnlessRejected) {
  const std::string did = Publish(network_.Day(-1), network_.Day(-1));
  EXPECT_THAT(network_.Evaluate(did).assessment.warnings, ElementsAre(HasSubstr("legacy")));
  network_.rules.reject_legacy_logs = true;
  EXPECT_THAT(network_.Evaluate(did), IsUntrusted(Reason::kDidUnresolvable));
  EXPECT_EQ(network_.Evaluate(did).finding.changes_at, absl::InfiniteFuture());
}

// All of a finding that a user or a verdict sees.
std::string Summary(const Assessed& assessed) {
  const Finding& finding = assessed.finding;
  std::string text = fmt::format("{} {}\n", finding.keys, finding.schema.has_value());
  if (!assessed.assessment) return text;
  for (const JudgedCredential& judged : assessed.assessment->credentials) {
    text += fmt::format("{} {} {} {} {}\n", judged.id, judged.ecosystem, judged.permission_id,
                        judged.digest_sri, judged.failure ? judged.failure->message : "");
  }
  for (const std::string& warning : assessed.assessment->warnings) text += warning;
  for (const auto& failed : assessed.assessment->dereference_errors)
    text += failed.url + failed.error;
  return text;
}

// A network that uses every kind of input, and random changes that each say which inputs they
// change, as the ingestor would work that out.
class InputsTest : public testing::Test {
 protected:
  using Inputs = std::vector<Input>;

  InputsTest() {
    const std::string context = parent_.Url("terms.jsonld");
    network_.web().Put(context, R"({"@context": {"logo": "https://terms.example/logo"}})");
    const auto use_context = [&](Value& vc) {
      In(vc, "@context").mutable_array().emplace_back(context);
    };
    const sandbox::Ecs& ecs = network_.ecs();
    const auto schema =
        network_.AddVtjsc(ecs.service, {.linked = false, .credential = {.edit = use_context}});
    sandbox::StatusList& list = network_.AddStatusList(network_.registrar());
    Actor& child =
        network_.AddService("child", {.service_issuer = &parent_, .service_schema = &schema});
    Actor& twin =
        network_.AddService("twin", {.actor = {.method = did::Method::kWebvh, .alias = true},
                                     .operator_credential = {.claims = {{"id", alias_}},
                                                             .issued = network_.Day(3),
                                                             .expires = network_.Day(30),
                                                             .status = list.NewSlot()}});

    subjects_ = {alias_, SchemaCredentialSubject(schema.vtjsc_id)};
    urls_ = {context, list.url(), schema.vtjsc_id, ecs.organization.vtjsc_id,
             twin.Url(".well-known/did.json")};
    for (const Actor* actor : {ecs.ecosystem.actor, ecs.registrar, &parent_, &child, &twin}) {
      actors_.push_back(actor);
      subjects_.push_back(actor->did());
      urls_.push_back(actor->document_url());
      urls_.push_back(actor->PresentationUrl("service"));
    }
    network_.List(alias_);
  }

  template <typename T>
  const T& AnyOf(const std::vector<T>& choices) {
    return choices[random_() % choices.size()];
  }

  Inputs Serve(const std::string& url, const std::optional<std::string>& page) {
    page ? network_.web().Put(url, *page) : network_.web().Remove(url);
    return {input::Url(url)};
  }

  template <typename Row>
  Inputs Replace(const Row& before, const Row& after) {
    undo_ = [=, this] { return Replace(after, before); };
    network_.ledger().Put(after);
    return input::Changed(before, after);
  }

  Inputs ChangeAPage() {
    const std::string url = AnyOf(urls_);
    undo_ = [=, this, page = network_.web().Find(url)] { return Serve(url, page); };
    return Serve(url, AnyOf<std::optional<std::string>>({std::nullopt, R"({"@context": {}})",
                                                         network_.web().Find(AnyOf(urls_))}));
  }

  Inputs ChangeARow() {
    const ledger::Rows rows = network_.ledger().AllRows();
    const absl::Time time = network_.clock + absl::Hours(24) * AnyOf<int>({-90, -1, 1});
    const auto change = [&](const auto& table, const auto& edit) {
      const auto before = AnyOf(table);
      auto after = before;
      edit(after);
      return Replace(before, after);
    };
    switch (random_() % 7) {
      case 0:
        return change(rows.permissions, [&](auto& row) { row.revoked = time; });
      case 1:
        return change(rows.permissions, [&](auto& row) { row.did = AnyOf(actors_)->did(); });
      case 2:
        return change(rows.permissions, [&](auto& row) { row.deposit += 1; });
      case 3:
        return change(rows.schemas, [&](auto& row) { row.json_schema += " "; });
      case 4:
        return change(rows.trust_registries, [&](auto& row) { row.did = parent_.did(); });
      case 5:
        return change(rows.deposits, [&](auto& row) {
          row.slashed_deposit = 1;
          row.last_slashed = time;
        });
      default:
        undo_ = [this] {
          network_.List(alias_);
          return Inputs{input::Listing(alias_)};
        };
        network_.ledger().Remove(alias_);
        return {input::Listing(alias_)};
    }
  }

  // Makes a change, or takes back the last one so that the network stays mostly sound.
  Inputs Step() {
    network_.clock += absl::Hours(3);
    if (const auto undo = std::exchange(undo_, nullptr)) {
      Inputs inputs = undo();
      undo_ = nullptr;
      return inputs;
    }
    return random_() % 2 == 0 ? ChangeAPage() : ChangeARow();
  }

  Network network_;
  Actor& parent_ = network_.AddService("parent");
  const std::string alias_ = "did:web:" + network_.web().HostOf("twin");
  std::vector<const Actor*> actors_;
  std::vector<std::string> subjects_;
  std::vector<std::string> urls_;
  std::function<Inputs()> undo_;
  std::mt19937 random_{11};
};

TEST_F(InputsTest, AFindingStandsUntilAnInputChangesOrItsTimeComesWhateverTheMemoHolds) {
  std::map<std::string, Assessed> former;
  for (const std::string& subject : subjects_) former[subject] = network_.AssessOne(subject);
  int altered = 0;
  int spared = 0;
  for (int step = 0; step < 300; ++step) {
    Inputs changed = Step();
    std::map<std::string, Assessed> current;
    for (const std::string& subject : subjects_) {
      const Assessed& assessed = current[subject] = network_.AssessOne(subject);
      if (assessed.finding.keys != former[subject].finding.keys)
        changed.push_back(input::Keys(subject));
    }
    for (const auto& [subject, assessed] : current) {
      SCOPED_TRACE(fmt::format("{} at step {}", subject, step));
      const Finding& before = former[subject].finding;
      if (before.changes_at > network_.clock &&
          std::ranges::find_first_of(changed, before.inputs) == changed.end()) {
        ASSERT_EQ(Summary(assessed), Summary(former[subject]));
        ASSERT_EQ(assessed.finding.basis, before.basis);
        ++spared;
      } else {
        Memo empty;
        const Assessed afresh = network_.AssessOne(subject, empty);
        ASSERT_EQ(Summary(assessed), Summary(afresh));
        ASSERT_EQ(assessed.finding.inputs, afresh.finding.inputs);
        ASSERT_EQ(assessed.finding.changes_at, afresh.finding.changes_at);
        altered += Summary(assessed) != Summary(former[subject]) ? 1 : 0;
      }
    }
    former = std::move(current);
  }
  EXPECT_GT(altered, 200);
  EXPECT_GT(spared, 1000);
}

TEST_F(InputsTest, AnIssuersNewPresentationLeavesItsKeysAlone) {
  const std::string keys = network_.AssessOne(parent_.did()).finding.keys;
  parent_.Link("another", parent_.Url("another"));
  EXPECT_EQ(network_.AssessOne(parent_.did()).finding.keys, keys);
  parent_.RotateKeys();
  EXPECT_NE(network_.AssessOne(parent_.did()).finding.keys, keys);
}

TEST(SchemaUriTest, NeedsARegistry) {
  EXPECT_EQ(ParseSchemaUri("vpr:a:cs:7"), (SchemaAddress{"vpr:a", 7}));
  for (const char* uri : {"vpr:cs:7", "vpr::cs:7", "vpr:/cs/v1/js/7"}) {
    EXPECT_EQ(ParseSchemaUri(uri), std::nullopt) << uri;
  }
}

}  // namespace
}  // namespace vtr::trust
