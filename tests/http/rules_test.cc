#include <gmock/gmock.h>

#include "lib/http/cidr.h"
#include "lib/http/fields.h"
#include "lib/http/internal/fetch_queue.h"
#include "lib/http/url.h"
#include "tests/support/results.h"

namespace vtr::http {
namespace {

using test::Fails;
using test::Must;

TEST(UrlTest, SplitsAndNormalises) {
  EXPECT_EQ(Must(ParseUrl("HTTPS://Example.COM:8443/a%2Fb?x=1#part")),
            (Url{"https", "example.com", 8443, "/a%2Fb", "x=1"}));
  EXPECT_EQ(Must(ParseUrl("https://example.com:443?x")).ToString(), "https://example.com/?x");
  EXPECT_EQ(Must(ParseUrl("ws://[::1]:81")).ToString(), "ws://[::1]:81/");
  EXPECT_EQ(Must(ParseUrl("http://[::1]/")).port, 80);
  EXPECT_EQ(Must(ParseUrl("https://a.example/caf\xc3\xa9 @x")).path, "/caf%C3%A9%20@x");
}

TEST(UrlTest, RefusesWhatReadersCouldDisagreeOn) {
  for (const char* text : {"",
                           "https",
                           "example.com/a",
                           "file:///a",
                           "https://",
                           "https:///a",
                           "https://a:0",
                           "https://a:65536",
                           "https://a:-1",
                           "https://a:1:2",
                           "https://a\\b/",
                           "https://a%2eb/",
                           "https://[a]/",
                           "https://[1.2.3.4]/",
                           "https://[::1/",
                           "https://]/",
                           "https://a/\r\nb",
                           "https://me@a/",
                           "https://me:secret@a/",
                           "https://caf\xc3\xa9.example/"}) {
    EXPECT_TRUE(Fails(ParseUrl(text), Code::kInvalid)) << text;
  }
  EXPECT_TRUE(Fails(ParseUrl("https://a/" + std::string(9000, 'x')), Code::kInvalid, "8192"));
}

TEST(CidrTest, OrdinaryAddressesArePublic) {
  for (const char* text : {"1.1.1.1", "9.255.255.255", "11.0.0.0", "100.63.255.255", "100.128.0.0",
                           "172.15.255.255", "172.32.0.0", "223.255.255.255", "2606:4700::1",
                           "2001:200::1", "::ffff:8.8.8.8", "64:ff9b::8.8.8.8", "2002:808:808::"}) {
    EXPECT_TRUE(IsPublic(*ParseAddress(text))) << text;
  }
}

TEST(CidrTest, SpecialAddressesAreNotPublicInAnyForm) {
  for (const std::string text :
       {"0.0.0.0", "10.1.2.3", "100.64.0.1", "127.0.0.2", "169.254.1.1", "172.31.255.255",
        "192.0.0.8", "192.0.2.1", "192.168.0.1", "198.19.0.1", "224.0.0.1", "255.255.255.255"}) {
    for (const std::string prefix : {"", "::ffff:", "64:ff9b::", "::"}) {
      EXPECT_FALSE(IsPublic(*ParseAddress(prefix + text))) << prefix << text;
    }
  }
  for (const char* text : {"::", "::1", "fe80::1", "fec0::1", "fd00::1", "ff02::1", "100::1",
                           "2001::1", "2001:db8::1", "2002:7f00:1::", "64:ff9b:1::808:808"}) {
    EXPECT_FALSE(IsPublic(*ParseAddress(text))) << text;
  }
}

TEST(CidrTest, RangeHoldsItsOwnFamilyUpToItsPrefix) {
  const auto holds = [](std::string_view range, std::string_view address) {
    return Must(ParseCidr(range)).Contains(*ParseAddress(address));
  };
  EXPECT_TRUE(holds("10.0.0.0/9", "10.127.255.255"));
  EXPECT_FALSE(holds("10.0.0.0/9", "10.128.0.0"));
  EXPECT_TRUE(holds("127.0.0.1", "::ffff:127.0.0.1"));
  EXPECT_FALSE(holds("127.0.0.1", "127.0.0.2"));
  EXPECT_TRUE(holds("::/0", "fd00::1"));
  EXPECT_FALSE(holds("::/0", "10.0.0.1"));
  EXPECT_FALSE(holds("0.0.0.0/0", "::1"));
  for (const char* text : {"", "10/8", "10.0.0.0/", "10.0.0.0/33", "::/129", "::/-1", "host/8"}) {
    EXPECT_TRUE(Fails(ParseCidr(text), Code::kInvalid)) << text;
  }
}

TEST(FieldsTest, QueryIsDecodedOnce) {
  EXPECT_EQ(ParseQuery("did=did%3Aweb%3Aa%253A1&q=a+b%2b&&flag&odd=%zz%-1%4"),
            (Fields{{"did", "did:web:a%3A1"}, {"q", "a b+"}, {"flag", ""}, {"odd", "%zz%-1%4"}}));
}

class FetchQueueTest : public testing::Test {
 protected:
  void Add(const std::string& host, int count = 1, absl::Time deadline = absl::InfiniteFuture()) {
    for (int i = 0; i < count; ++i) {
      queue_.Add(
          std::make_unique<Job>(Job{.request = {.deadline = deadline}, .url = {.host = host}}),
          now_);
    }
  }

  // The hosts of all the jobs that may start now, in order.
  std::string TakeAll() {
    std::string hosts;
    while (const auto job = queue_.Take(now_)) hosts += job->url.host;
    return hosts;
  }

  void Occupy(size_t turns) {
    for (size_t i = 0; i < turns; ++i) Add(std::to_string(i));
    TakeAll();
  }

  static constexpr size_t kTurns = 40;
  absl::Time now_ = absl::UnixEpoch();
  FetchQueue queue_{/*most_per_host=*/3, kTurns};
};

TEST_F(FetchQueueTest, HostsTakeTurnsUpToTheirCap) {
  Add("a", 5);
  Add("b", 2);
  EXPECT_EQ(TakeAll(), "ababa");
  queue_.Release("a", /*answered=*/true, now_);
  EXPECT_EQ(TakeAll(), "a");
}

TEST_F(FetchQueueTest, HostWithAnIdleConnectionGoesFirst) {
  Add("a");
  Occupy(kTurns - 1);
  Add("b");
  EXPECT_EQ(TakeAll(), "");
  queue_.Release("a", /*answered=*/true, now_);
  Add("a");
  EXPECT_EQ(TakeAll(), "a");
}

TEST_F(FetchQueueTest, UnderLoadASecondConnectionWaitsALittle) {
  Occupy(FetchQueue::kBusy);
  Add("a", 2);
  EXPECT_EQ(TakeAll(), "a");
  now_ += FetchQueue::kPatience;
  EXPECT_THAT(queue_.Sweep(now_), testing::IsEmpty());
  EXPECT_EQ(TakeAll(), "a");
}

TEST_F(FetchQueueTest, WaitingJobsExpire) {
  Occupy(kTurns);
  Add("a", 2, now_);
  Add("a");
  EXPECT_EQ(queue_.Sweep(now_).size(), 2);
  EXPECT_EQ(queue_.waiting(), 1);
}

}  // namespace
}  // namespace vtr::http
