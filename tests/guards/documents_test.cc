// The limits on what strangers publish: at each limit, just past it, and far past it.

#include "tests/guards/capped_test.h"

namespace vtr::test {
namespace {

using json::Array;
using json::Object;

class DocumentLimitsTest : public CappedTest {
 protected:
  void SetUp() override { Start(); }

  // Its Organization presentation is a JWT, which the sandbox signs without reading what it holds.
  Actor& AddOperatedBy(const std::string& name, sandbox::CredentialOptions credential) {
    return network_.AddService(name, {.operator_credential = std::move(credential),
                                      .operator_presentation = {.suite = sandbox::Suite::kJose}});
  }

  // Spaces go before the last closing brace.
  void PadTo(const std::string& url, size_t size) {
    std::string page = web_.Find(url).value();
    web_.Put(url, page.insert(page.rfind('}'), size - page.size(), ' '));
  }

  // Puts `member` first in the DID document.
  Actor& AddWithMember(const std::string& name, const std::string& member) {
    Actor& actor = network_.AddService(name);
    web_.Put(actor.document_url(), web_.Find(actor.document_url())->insert(1, member + ","));
    return actor;
  }

  // A service that also holds a credential with this claim, under this rule for it.
  Actor& AddBadgeHolder(const std::string& name, const json::Value& rule, const json::Value& claim,
                        Object definitions = {}) {
    const sandbox::Ecosystem& ecosystem = network_.ecs().ecosystem;
    json::Value text = sandbox::SchemaOf(name, "", {{"badge", rule}});
    text.Set("$defs", std::move(definitions));
    const sandbox::Schema schema = network_.AddSchema(ecosystem, text);
    network_.Permit(schema, network_.registrar());
    Actor& holder = network_.AddService(name);
    holder.Present("badge",
                   network_.registrar().Issue(schema, holder, {.claims = {{"badge", claim}}}));
    return holder;
  }
};

TEST_F(DocumentLimitsTest, ADocumentMayHave8MiBAndALog32) {
  const auto add = [&](const std::string& name, did::Method method, size_t size) {
    const Actor& actor = network_.AddService(name, {.actor = {.method = method}});
    PadTo(actor.document_url(), size);
    return &actor;
  };
  const Actor* full = add("full", did::Method::kWeb, 8 * kMebibyte);
  const Actor* over = add("over", did::Method::kWeb, 8 * kMebibyte + 1);
  const Actor* full_log = add("full-log", did::Method::kWebvh, 32 * kMebibyte);
  const Actor* over_log = add("over-log", did::Method::kWebvh, 32 * kMebibyte + 1);
  const Actor& wordy = network_.AddService("wordy");
  PadTo(wordy.PresentationUrl("service"), 8 * kMebibyte);
  PadTo(wordy.PresentationUrl("organization"), 8 * kMebibyte + 1);
  resolver_.Advance();

  EXPECT_TRUE(IsFlawless(*full));
  EXPECT_TRUE(IsRefused(*over, "limit of 8388608 bytes"));
  EXPECT_TRUE(IsFlawless(*full_log));
  EXPECT_TRUE(IsRefused(*over_log, "limit of 33554432 bytes"));
  EXPECT_TRUE(IsRefused(wordy, "limit of 8388608 bytes"));
  EXPECT_EQ(resolver_.Resolve(wordy.did())["reason"], "NO_OPERATOR_CREDENTIAL");
}

TEST_F(DocumentLimitsTest, JsonMayNest64DeepAndRepeatNoKey) {
  const auto nested = [](size_t depth) {
    return R"("deep":)" + std::string(depth - 1, '[') + std::string(depth - 1, ']');
  };
  const Actor& full = AddWithMember("full", nested(64));
  const Actor& over = AddWithMember("over", nested(65));
  const Actor& abyss = AddWithMember("abyss", nested(4'000'000));
  const Actor& twice = AddWithMember("twice", R"("a": 1, "\u0061": 1)");
  std::string crowd = R"("crowd": [0)";
  while (crowd.size() < 7 * kMebibyte) crowd += ",{}";
  const Actor& crowded = AddWithMember("crowded", crowd + "]");
  resolver_.Advance();

  EXPECT_TRUE(IsFlawless(full));
  EXPECT_TRUE(IsRefused(over, "more than 64 deep"));
  EXPECT_TRUE(IsRefused(abyss, "more than 64 deep"));
  EXPECT_TRUE(IsRefused(twice, "duplicate key"));
  EXPECT_TRUE(IsRefused(crowded, "the JSON holds more than"));
}

TEST_F(DocumentLimitsTest, AByteOrderMarkAndAnyContentTypeAreTaken) {
  for (const did::Method method : {did::Method::kWeb, did::Method::kWebvh}) {
    const Actor& shop = network_.AddService(
        method == did::Method::kWeb ? "web" : "webvh",
        {.actor = {.method = method}, .operator_presentation = {.suite = sandbox::Suite::kJose}});
    for (const std::string& url : {shop.document_url(), shop.PresentationUrl("service"),
                                   shop.PresentationUrl("organization")}) {
      web_.Put(url, "\xEF\xBB\xBF" + web_.Find(url).value(), "image/png");
    }
    resolver_.Advance();
    EXPECT_TRUE(IsFlawless(shop));
  }
}

TEST_F(DocumentLimitsTest, ADidMayLink256Presentations) {
  Actor& shop = network_.AddService("shop");
  const std::string page = web_.Find(shop.PresentationUrl("organization")).value();
  // These sort after the two that it has.
  const auto link_copy = [&](int number) {
    const std::string name = fmt::format("z{}", number);
    web_.Put(shop.Url(name), page);
    shop.Link(name, shop.Url(name));
  };
  for (int number = 3; number <= 256; ++number) link_copy(number);
  resolver_.Advance();
  EXPECT_TRUE(IsFlawless(shop));

  link_copy(257);
  network_.Touch(shop);
  const auto is_copy = [&](const auto& hit) { return hit.first.starts_with(shop.Url("z")); };
  EXPECT_EQ(std::ranges::count_if(HitsOfNextBlock(), is_copy), 254);
  EXPECT_TRUE(IsRefused(shop, "256 presentations", "TRUSTED"));
}

TEST_F(DocumentLimitsTest, APresentationMayHold64Credentials) {
  const auto add = [&](const std::string& name, size_t copies) {
    Actor& actor = network_.AddService(name);
    actor.Present("organization", Array(copies, actor.Presented("organization")));
    return &actor;
  };
  const Actor* full = add("full", 64);
  const Actor* over = add("over", 65);
  resolver_.Advance();
  EXPECT_TRUE(IsFlawless(*full));
  EXPECT_TRUE(IsRefused(*over, "more than 64 credentials"));
}

TEST_F(DocumentLimitsTest, FiveRedirectsAreFollowed) {
  const auto add = [&](const std::string& name, int redirects) {
    const Actor& actor = network_.AddService(name);
    std::string url = actor.PresentationUrl("organization");
    const std::string page = web_.Find(url).value();
    for (int hop = 1; hop <= redirects; ++hop) {
      const std::string next = actor.Url(fmt::format("hop{}", hop));
      web_.faults().Set(std::exchange(url, next), {.status = 302, .location = next});
    }
    web_.Put(url, page);
    return &actor;
  };
  const Actor* full = add("full", 5);
  const Actor* over = add("over", 6);
  const Actor& loop = network_.AddService("loop");
  web_.faults().Set(loop.document_url(), {.status = 301, .location = loop.document_url()});
  resolver_.Advance();

  EXPECT_TRUE(IsFlawless(*full));
  EXPECT_TRUE(IsRefused(*over, "more than 5 redirects"));
  EXPECT_TRUE(IsRefused(loop, "more than 5 redirects"));
  EXPECT_EQ(web_.hits(loop.document_url()), 6);
}

TEST_F(DocumentLimitsTest, ADocumentMayUseEightRemoteContexts) {
  const Actor& host = network_.AddActor("contexts");
  const auto url = [&](int number) { return host.Url(std::to_string(number)); };
  // Context N includes N - 1, and none defines a term, so the signature stands.
  web_.Put(url(1), R"({"@context": {}})");
  for (int number = 2; number <= 1000; ++number) {
    web_.Put(url(number), json::Write(Object{{"@context", url(number - 1)}}));
  }
  const auto add = [&](const std::string& name, int contexts) {
    return &AddOperatedBy(
        name, {.tamper = [&](json::Value& credential) {
          credential.mutable_object().Find("@context")->mutable_array().emplace_back(url(contexts));
        }});
  };
  const Actor* full = add("full", 8);
  const Actor* over = add("over", 9);
  const Actor* chain = add("chain", 1000);
  resolver_.Advance();

  EXPECT_TRUE(IsFlawless(*full));
  EXPECT_TRUE(IsRefused(*over, "more than 8 remote contexts"));
  EXPECT_TRUE(IsRefused(*chain, "more than 8 remote contexts"));
  EXPECT_EQ(web_.hits(url(900)), 0);
}

TEST_F(DocumentLimitsTest, CanonicalisationGivesUpOnAPoisonGraph) {
  const auto clique_of = [](int size) {
    return [size](json::Value& credential) {
      Array everyone;
      for (int i = 0; i < size; ++i) everyone.emplace_back(Object{{"id", fmt::format("_:n{}", i)}});
      Array clique = everyone;
      for (json::Value& node : clique) node.Set("knows", everyone);
      credential.Set("evidence", clique);
    };
  };
  const Actor& small = AddOperatedBy("small", {.edit = clique_of(3)});
  const Actor& poison = AddOperatedBy("poison", {.tamper = clique_of(20)});
  resolver_.Advance();
  EXPECT_TRUE(IsFlawless(small));
  EXPECT_TRUE(IsRefused(poison, "canonicalisation takes too much work"));
}

TEST_F(DocumentLimitsTest, ValidationGivesUpOnAnExponentialSchema) {
  network_.ledger().Send(
      {"UpdateCsParams", "governance", {{"credential_schema_schema_max_size", 20'000}}}, Now());
  const auto add = [&](const std::string& name, int doublings) {
    const auto level = [](int number) {
      return Object{{"$ref", fmt::format("#/$defs/{}", number)}};
    };
    Object definitions = {{"0", Object{{"type", "string"}}}};
    for (int number = 1; number <= doublings; ++number) {
      definitions.Set(std::to_string(number), Object{{"allOf", Array(2, level(number - 1))}});
    }
    return &AddBadgeHolder(name, level(doublings), "gold", definitions);
  };
  const Actor* small = add("small", 8);
  const Actor* exponential = add("exponential", 60);
  resolver_.Advance();
  EXPECT_TRUE(IsFlawless(*small));
  EXPECT_TRUE(IsRefused(*exponential, "validation takes more than", "TRUSTED"));
}

TEST_F(DocumentLimitsTest, APatternThatWouldBacktrackIsStillDecided) {
  const Object rule = {{"pattern", "^(a+)+$"}};
  const std::string run(10'000, 'a');
  const Actor& matching = AddBadgeHolder("matching", rule, run);
  const Actor& failing = AddBadgeHolder("failing", rule, run + "!");
  resolver_.Advance();
  EXPECT_TRUE(IsFlawless(matching));
  EXPECT_TRUE(IsRefused(failing, "pattern", "TRUSTED"));
  EXPECT_THAT(ErrorCodesOf(failing), testing::ElementsAre("SCHEMA_MISMATCH"));
}

}  // namespace
}  // namespace vtr::test
