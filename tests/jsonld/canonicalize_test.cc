#include "lib/jsonld/canonicalize.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "tests/jsonld/read_nquads.h"
#include "tests/support/results.h"

namespace vtr::jsonld {
namespace {

using test::Fails;
using test::Must;

Quad Edge(size_t from, size_t to) {
  return {Term::Blank(std::to_string(from)), Term::Iri("x:p"), Term::Blank(std::to_string(to))};
}

TEST(CanonicalizeTest, SortsRelabelsAndRemovesRepeats) {
  const Dataset dataset = NQuadsReader::Read(R"(
      _:x <x:p> "b"@en <x:g> .
      <x:s> <x:p> "1"^^<x:t> .
      _:x <x:p> "b"@en <x:g> .)");
  EXPECT_EQ(Must(Canonicalize(dataset)),
            "<x:s> <x:p> \"1\"^^<x:t> .\n_:c14n0 <x:p> \"b\"@en <x:g> .\n");
  EXPECT_EQ(Must(Canonicalize({})), "");
}

TEST(CanonicalizeTest, IgnoresLabelsAndOrder) {
  std::mt19937 random(7);
  for (int round = 0; round < 200; ++round) {
    std::vector<size_t> renamed(2 + random() % 7);
    std::iota(renamed.begin(), renamed.end(), 0);
    std::ranges::shuffle(renamed, random);
    Dataset original;
    Dataset respelled;
    for (size_t edges = 1 + random() % 10; edges > 0; --edges) {
      const size_t from = random() % renamed.size();
      const size_t to = random() % renamed.size();
      original.push_back(Edge(from, to));
      respelled.push_back(Edge(renamed[from], renamed[to]));
    }
    std::ranges::shuffle(respelled, random);
    EXPECT_EQ(Must(Canonicalize(original)), Must(Canonicalize(respelled)));
  }
}

TEST(CanonicalizeTest, LegacyEscapingLeavesControlCharactersAlone) {
  const Dataset dataset = NQuadsReader::Read(R"(<x:{s}> <x:p> "\t\u0001\u007F\n\"" .)");
  EXPECT_TRUE(DependsOnEscaping(dataset));
  EXPECT_EQ(Must(Canonicalize(dataset)),
            "<x:\\u007Bs\\u007D> <x:p> \"\\t\\u0001\\u007F\\n\\\"\" .\n");
  EXPECT_EQ(Must(Canonicalize(dataset, {.legacy_escaping = true})),
            "<x:{s}> <x:p> \"\t\x01\x7F\\n\\\"\" .\n");
  EXPECT_FALSE(DependsOnEscaping(NQuadsReader::Read(R"(<x:s> <x:p> "é\n\"" .)")));
}

TEST(CanonicalizeTest, LegacyEscapingAlsoDecidesLabels) {
  int differing = 0;
  for (int i = 0; i < 16; ++i) {
    const Dataset dataset =
        NQuadsReader::Read(fmt::format(R"(_:a <x:p> "\t{0}" . _:b <x:p> "{0}" .)", i));
    differing +=
        Must(CanonicalLabels(dataset)) != Must(CanonicalLabels(dataset, {.legacy_escaping = true}));
  }
  EXPECT_GT(differing, 0);
}

TEST(CanonicalizeTest, LegacyOrderIsThatOfUtf16) {
  const Dataset dataset =
      NQuadsReader::Read(R"(<x:s> <x:p> "\uFF21" . <x:s> <x:p> "\U0001F600" .)");
  EXPECT_TRUE(DependsOnEscaping(dataset));
  EXPECT_TRUE(Must(Canonicalize(dataset)).ends_with("\U0001F600\" .\n"));
  EXPECT_TRUE(Must(Canonicalize(dataset, {.legacy_escaping = true})).ends_with("\uFF21\" .\n"));
}

TEST(CanonicalizeTest, RefusesAClique) {
  Dataset clique;
  for (size_t i = 0; i < 144; ++i) clique.push_back(Edge(i / 12, i % 12));
  EXPECT_TRUE(Fails(Canonicalize(clique), Code::kLimitExceeded, "too much work"));
}

TEST(CanonicalizeTest, TakesAShortChainOfAlikeNodesButNotALongOne) {
  Dataset chain;
  for (size_t i = 0; i < 100; ++i) chain.push_back(Edge(i, i + 1));
  EXPECT_EQ(Must(CanonicalLabels(chain)).size(), 101);
  for (size_t i = 100; i < 20'000; ++i) chain.push_back(Edge(i, i + 1));
  EXPECT_TRUE(Fails(Canonicalize(chain), Code::kLimitExceeded));
}

}  // namespace
}  // namespace vtr::jsonld
