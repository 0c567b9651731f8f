#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "lib/store/lists.h"
#include "tests/harness/system_test.h"

namespace vtr::test {

using Names = std::vector<std::string>;

// Reads the lists of a running resolver from its database, at the newest revision. Services are
// given by the names of their actors.
class ListsFixture : public SystemTest {
 protected:
  static constexpr store::Window kEverything = {.limit = 500};

  store::Scope Head() {
    store::Database& database = resolver_.database().connection();
    return {database, Must(store::ReadHead(database)).revision, Now()};
  }

  search::LedgerId IdOf(const sandbox::Ecosystem& ecosystem) {
    return {ecosystem.ledger->id(), ecosystem.id};
  }
  search::LedgerId IdOf(const sandbox::Schema& schema) {
    return {schema.ecosystem.ledger->id(), schema.id};
  }

  static std::string NameOf(const std::string& did) {
    const size_t start = did.rfind(':') + 1;
    return did.substr(start, did.find('.', start) - start);
  }

  Actor& AddService(const std::string& name, json::Object claims, json::Object organization = {}) {
    return network_.AddService(name, {.service = {.claims = std::move(claims)},
                                      .operator_credential = {.claims = std::move(organization)}});
  }

  // In the order of the list. Also checks its count.
  Names Services(const search::ServiceFilter& filter, search::ServiceOrder order = {}) {
    Names names;
    for (const auto& position : Must(store::ListServices(Head(), filter, order, kEverything))) {
      names.push_back(NameOf(position.back()));
    }
    EXPECT_EQ(Must(store::CountServices(Head(), filter)), std::ssize(names));
    return names;
  }

  std::vector<int64_t> Ecosystems(const search::EcosystemFilter& filter,
                                  search::EcosystemOrder order = {}) {
    const auto ids = IdsOf(Must(store::ListEcosystems(Head(), filter, order, kEverything)));
    EXPECT_EQ(Must(store::CountEcosystems(Head(), filter)), std::ssize(ids));
    return ids;
  }

  std::vector<int64_t> Participants(const search::ParticipantFilter& filter) {
    const auto ids = IdsOf(Must(store::ListParticipants(Head(), filter, kEverything)));
    EXPECT_EQ(Must(store::CountParticipants(Head(), filter)), std::ssize(ids));
    return ids;
  }

  // Best first: a service's name, "ecosystem ID" or "schema ID".
  Names Search(const std::string& text) {
    Names names;
    for (const store::Position& hit : Must(store::Search(Head(), text, kEverything))) {
      const auto kind = static_cast<store::HitKind>(std::stoi(hit[1]));
      names.push_back(kind == store::HitKind::kService  ? NameOf(hit[3])
                      : kind == store::HitKind::kSchema ? "schema " + hit[2]
                                                        : "ecosystem " + hit[2]);
    }
    EXPECT_EQ(Must(store::CountSearch(Head(), text)), std::ssize(names));
    return names;
  }
  static std::string Hit(const sandbox::Ecosystem& of) {
    return "ecosystem " + std::to_string(of.id);
  }
  static std::string Hit(const sandbox::Schema& of) { return "schema " + std::to_string(of.id); }

  // Walks a list two at a time, from either end, and expects what one large page gives.
  static void ExpectPagesAgree(const std::function<store::Positions(const store::Window&)>& list) {
    const std::vector<store::Position> whole = Must(list(kEverything));
    ASSERT_GT(whole.size(), 2);
    for (const bool backwards : {false, true}) {
      std::vector<store::Position> walked;
      store::Window window{.limit = 2, .from_the_end = backwards};
      for (auto page = Must(list(window)); !page.empty(); page = Must(list(window))) {
        walked.insert(walked.end(), page.begin(), page.end());
        ASSERT_LE(walked.size(), whole.size());
        (backwards ? window.before : window.after) = page.back();
      }
      if (backwards) std::ranges::reverse(walked);
      EXPECT_EQ(walked, whole);
    }
  }

  static std::vector<int64_t> IdsOf(const std::vector<store::Position>& positions) {
    std::vector<int64_t> ids;
    for (const auto& position : positions) ids.push_back(std::stoll(position[position.size() - 2]));
    return ids;
  }
};

}  // namespace vtr::test
