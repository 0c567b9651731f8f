#include <absl/synchronization/notification.h>

#include "lib/indexer/follower.h"
#include "sandbox/indexer.h"
#include "tests/sandbox/replies.h"

namespace vtr::sandbox {
namespace {

using test::Must;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;

class V4LedgerTest : public testing::Test {
 protected:
  static std::string Address(int number) { return fmt::format("verana1account{:08}", number); }
  static std::string DidOf(int number) { return fmt::format("did:web:n{}.example", number); }

  V4LedgerTest() {
    const absl::Time start = absl::FromUnixSeconds(1'700'000'000);
    for (int i = 0; i < 2; ++i) {
      ledger_.Put(ledger::TrustRegistry{
          .did = DidOf(1),
          .controller = Address(1),
          .language = "en",
          .active_version = 1,
          .versions = {{1, start, {{"en", "https://eco.example/rules", "sha384-AA=="}}}}});
      ledger_.Put(ledger::CredentialSchema{.trust_registry_id = 1,
                                           .json_schema = R"({"title": "T", "type": "object"})"});
    }
  }

  void Permit(int number) {
    ledger_.Put(ledger::Permission{.schema_id = 1,
                                   .role = ledger::Role::kIssuer,
                                   .did = DidOf(number),
                                   .grantee = Address(number),
                                   .validator_id = 1,
                                   .effective_from = absl::UnixEpoch()});
  }

  ledger::Step Synchronize() {
    ledger::Step step = Must(follower_->InitialStep(ledger_.Commit(/*empty_blocks=*/1)));
    cursor_ = step.cursor;
    Next();
    return step;
  }

  // The last step up to the tip.
  ledger::Step Next() {
    ledger::Step last;
    const Height tip = Must(follower_->Tip());
    while (auto step = Must(follower_->NextStep(cursor_, tip))) {
      last = *std::move(step);
      cursor_ = last.cursor;
    }
    return last;
  }

  Ledger ledger_{"vna-local-1", /*production=*/true, ledger::ApiVersion::kV4};
  const std::unique_ptr<Indexer> indexer_ = Must(Indexer::Start(ledger_));
  const std::unique_ptr<indexer::Follower> follower_ =
      Must(indexer::Follower::Create({.base_urls = {indexer_->url()}}, {}));
  ledger::Cursor cursor_;
};

TEST_F(V4LedgerTest, RepliesHaveTheRecordedStatusesKeysAndTypes) {
  SKIP_WITHOUT_SHARED();
  for (int i = 0; i < 3; ++i) Permit(2);
  ledger_.Put(ledger::TrustDeposit{.account = Address(2), .amount = 10});
  ledger_.Put(ledger::Session{.id = "0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5d6e",
                              .controller = Address(2),
                              .authorizations = {{2, 0, 2}}});
  ledger_.Commit(35 - ledger_.height());
  const json::Value digest = test::SharedJson("indexer/recorded-v4/digest-get.json");
  ledger_.Put(Digest{digest["digest"]["digest"].string(), Now()});
  ledger_.Commit(99 - ledger_.height());

  const auto is_skipped = [](const std::string& file) {
    // Routes and filters that a resolver does not use, and blocks that are not replayed.
    constexpr std::string_view kPrefixes[] = {"beneficiaries",       "dids-",
                                              "exchange-rate-price", "participant-list-only-valid",
                                              "changes-at-10.",      "changes-at-22"};
    return std::ranges::any_of(kPrefixes, [&](auto prefix) { return file.starts_with(prefix); });
  };
  EXPECT_EQ(CompareWithRecording(ledger_, "v4", is_skipped), 28);
}

TEST_F(V4LedgerTest, ListsLongerThanAPageAreReadWhole) {
  for (int i = 1; i <= 1024; ++i) Permit(i);
  EXPECT_EQ(Synchronize().rows.permissions.size(), 1024);
  Permit(1025);
  const ledger::Rows rows = Synchronize().rows;
  EXPECT_EQ(rows.permissions.size(), 1025);
  EXPECT_EQ(rows.corporations.size(), 1025);
  EXPECT_EQ(indexer_->unpinned_requests(), 0);
}

TEST_F(V4LedgerTest, SessionsAreFoundThoughNoListHasThem) {
  Permit(2);
  for (const char* id : {"first", "second"}) {
    ledger_.Put(ledger::Session{.id = id, .controller = Address(2)});
    ledger_.Commit(/*empty_blocks=*/50);
  }
  EXPECT_THAT(Synchronize().rows.sessions, ElementsAre(Field(&ledger::Session::id, "first"),
                                                       Field(&ledger::Session::id, "second")));
}

TEST_F(V4LedgerTest, CorporationsAndRatesArriveThoughNoBlockNamesThem) {
  Synchronize();
  for (const int account : {7, 1}) {
    ledger_.Put(ledger::DirectoryEntry{.did = DidOf(account + 10), .controller = Address(account)});
    EXPECT_THAT(ledger_.BlockAt(ledger_.Commit()).changes, IsEmpty());
    const ledger::Step step = Next();
    EXPECT_THAT(step.rows.corporations,
                ElementsAre(Field(&ledger::Corporation::address, Address(account))));
    EXPECT_THAT(step.touched_dids, ElementsAre(DidOf(account + 10)));
    EXPECT_THAT(step.rows.exchange_rates, IsEmpty());
    ledger_.Commit();
    Next();
  }

  ledger_.Put(ledger::ExchangeRate{.pair = ledger::AssetPair("TU", "tu"), .rate = "5"});
  ledger_.Commit();
  EXPECT_THAT(Next().rows.exchange_rates, ElementsAre(Field(&ledger::ExchangeRate::rate, "5")));
  ledger_.Commit();
  EXPECT_TRUE(Next().empty());
}

TEST_F(V4LedgerTest, ACorporationThatChangesLateInABlockArrivesWithTheNext) {
  Permit(2);
  Synchronize();
  ledger_.Put(ledger::DirectoryEntry{.did = DidOf(11), .controller = Address(1)});
  ledger_.Commit();
  Next();
  ledger_.Put(ledger::DirectoryEntry{.did = DidOf(12), .controller = Address(2)});
  ledger_.CommitLate();
  ledger_.Commit();
  EXPECT_THAT(Next().touched_dids, testing::Contains(DidOf(12)));
}

TEST_F(V4LedgerTest, ADigestIsUnknownBeforeTheBlockThatAnchorsIt) {
  const absl::Time time = absl::FromUnixSeconds(1'700'000'000);
  const Height before = ledger_.Commit();
  ledger_.Put(Digest{"a+/=", time});
  ledger_.Commit();
  ledger_.Put(Digest{"a+/=", time + absl::Hours(1)});
  EXPECT_THAT(Must(follower_->FindAnchors({"a+/=", "other"}, ledger_.Commit())),
              ElementsAre(std::pair("a+/=", time)));
  EXPECT_THAT(Must(follower_->FindAnchors({"a+/="}, before)), IsEmpty());
}

TEST_F(V4LedgerTest, AFollowerThatSubscribesIsWokenByEachBlock) {
  absl::Notification subscribed;
  absl::Notification woken;
  const auto wake = [&] { (subscribed.HasBeenNotified() ? woken : subscribed).Notify(); };
  const auto listener =
      Must(indexer::Follower::Create({.base_urls = {indexer_->url()}, .on_wake = wake}, {}));
  ASSERT_TRUE(subscribed.WaitForNotificationWithTimeout(absl::Seconds(30)));
  ledger_.Commit();
  EXPECT_TRUE(woken.WaitForNotificationWithTimeout(absl::Seconds(30)));
}

TEST_F(V4LedgerTest, AV1FallbackIsNeverUsedOnceV4HasAnswered) {
  Ledger old("vna-local-1");
  const auto fallback = Must(Indexer::Start(old));
  const auto follower =
      Must(indexer::Follower::Create({.base_urls = {indexer_->url(), fallback->url()}}, {}));
  EXPECT_EQ(Must(follower->Version()), ledger::ApiVersion::kV4);
  indexer_->faults().Set("", {.status = 503});
  EXPECT_FALSE(follower->Tip().ok());
}

}  // namespace
}  // namespace vtr::sandbox
