#include <gtest/gtest.h>

#include "lib/base/encoding.h"
#include "tests/credential/fixture.h"

namespace vtr::credential {
namespace {

class StatusListTest : public CredentialTest {
 protected:
  Value DraftList(const std::string& encoded, const std::string& type = "BitstringStatusList") {
    Value list = issuer_.Draft(kV2);
    list.Set("id", kListUrl);
    list.Set("type", Array{"VerifiableCredential", type + "Credential"});
    list.Set("credentialSubject",
             Object{{"type", type}, {"statusPurpose", "revocation"}, {"encodedList", encoded}});
    return list;
  }

  Result<StatusList> Open(const Value& draft, std::string_view url = kListUrl) {
    return ReadStatusList(Must(issuer_.Check(issuer_.Sign(draft))), url);
  }

  static std::string Bits(std::vector<int64_t> set) { return EncodeStatusList(set); }

  static StatusEntry Entry(int64_t index, int64_t size = 1) {
    return {"BitstringStatusListEntry", "revocation", kListUrl, index, size};
  }
};

TEST_F(StatusListTest, TellsSetFromClearUpToItsEnd) {
  const StatusList list = Must(Open(DraftList(Bits({1, 131'071}))));
  EXPECT_FALSE(Must(IsSet(list, Entry(0))));
  EXPECT_TRUE(Must(IsSet(list, Entry(1))));
  EXPECT_TRUE(Must(IsSet(list, Entry(131'071))));
  EXPECT_TRUE(Fails(IsSet(list, Entry(131'072)), Code::kInvalid));
  EXPECT_TRUE(Fails(IsSet(list, Entry(-1)), Code::kInvalid));
}

TEST_F(StatusListTest, AWideStatusIsSetIfAnyOfItsBitsIs) {
  const StatusList list = Must(Open(DraftList(Bits({5}))));
  EXPECT_TRUE(Must(IsSet(list, Entry(2, 2))));
  EXPECT_FALSE(Must(IsSet(list, Entry(5, 2))));
  EXPECT_TRUE(Fails(IsSet(list, Entry(65'536, 2)), Code::kInvalid));
  EXPECT_TRUE(Fails(IsSet(list, Entry(0, 0)), Code::kInvalid));
}

TEST_F(StatusListTest, ReadsAListOf2021) {
  Value draft = DraftList(Bits({9}).substr(1), "StatusList2021");
  draft.Set("@context", Array{kV1, "https://w3id.org/vc/status-list/2021/v1"});
  EXPECT_TRUE(Must(IsSet(Must(Open(draft)), {"StatusList2021Entry", "revocation", kListUrl, 9})));
}

TEST_F(StatusListTest, MustBeTheEntrysOwnList) {
  EXPECT_TRUE(Fails(Open(DraftList(Bits({})), "https://issuer.example/2"), Code::kInvalid, "id"));
  Value nameless = DraftList(Bits({}));
  Take(nameless, "id");
  EXPECT_TRUE(IsOk(Open(nameless)));
  StatusEntry entry = Entry(0);
  entry.purpose = "suspension";
  EXPECT_TRUE(Fails(IsSet(Must(Open(DraftList(Bits({})))), entry), Code::kInvalid, "suspension"));
}

TEST_F(StatusListTest, RefusesBrokenUnsignedAndHugeBits) {
  const std::string gzip = *Base64UrlDecode(Bits({}).substr(1));
  EXPECT_TRUE(Fails(Open(DraftList("u" + Base64UrlEncode(gzip.substr(0, 30)))), Code::kInvalid));
  EXPECT_TRUE(Fails(Open(DraftList("u!")), Code::kInvalid));
  EXPECT_TRUE(Fails(Open(DraftList(Bits({64 << 20}))), Code::kLimitExceeded));

  Value undefined = DraftList(Bits({}), "StatusList2021");
  undefined.Set("@context", Array{kV1, kAnyTerm, Object{{"encodedList", nullptr}}});
  EXPECT_TRUE(Fails(Open(undefined), Code::kInvalid, "no signed encodedList"));
}

TEST_F(StatusListTest, AnEntryThatCannotBeCheckedIsStillListed) {
  Value draft = issuer_.Draft(kV2);
  draft.Set("credentialStatus", Array{DraftStatus("1e3"), Object{{"type", "Ledger2020"}}});
  const auto credential = Must(issuer_.Check(issuer_.Sign(draft)));
  ASSERT_EQ(credential->statuses().size(), 2);
  for (const StatusEntry& entry : credential->statuses()) EXPECT_FALSE(entry.IsCheckable());
}

}  // namespace
}  // namespace vtr::credential
