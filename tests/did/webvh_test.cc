#include <gtest/gtest.h>

#include <functional>
#include <random>

#include "lib/base/text.h"
#include "lib/crypto/multikey.h"
#include "lib/did/resolve.h"
#include "lib/did/webvh_format.h"
#include "lib/did/webvh_writer.h"
#include "tests/support/results.h"

namespace vtr::did {
namespace {

using json::Array;
using json::Object;
using test::Fails;
using test::IsOk;
using test::Json;
using test::Must;

absl::Time Day(int day) { return *ParseTime("2026-01-01T00:00:00Z") + absl::Hours(24 * day); }

const Options kStrict{.now = Day(100)};
const Options kLenient{.now = Day(100), .accept_legacy_logs = true};

crypto::PrivateKey Key(std::string_view name) {
  return crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, name);
}

std::string Multikey(std::string_view name) { return EncodeMultikey(Key(name).public_key()); }

WebvhWriter Create(const Object& parameters = {}) {
  return {"a.vt.localhost%3A8443", Key("owner"), Day(0), Object{}, parameters};
}

WebvhWriter Then(WebvhWriter writer, int day, const Object& parameters = {},
                 std::string_view signer = "owner") {
  writer.SignWith(Key(signer));
  writer.Update(writer.document(), Day(day), parameters);
  return writer;
}

Result<Document> ResolveLog(const WebvhWriter& writer, const Options& options = kStrict) {
  return Resolve(writer.did(), {writer.log()}, options);
}

Result<Document> ResolveEntries(const WebvhWriter& writer, const Array& entries) {
  std::string log;
  for (const json::Value& entry : entries) log += json::Write(entry) + '\n';
  return Resolve(writer.did(), {log}, kLenient);
}

Array EntriesOf(const WebvhWriter& writer) {
  Array entries;
  for (const std::string_view line : Split(Trim(writer.log()), '\n')) entries.push_back(Json(line));
  return entries;
}

// Resolves a two-entry log whose second entry was edited, then hashed and signed properly.
Result<Document> ResolveWithSecondEntry(const std::function<void(Object&)>& edit) {
  const WebvhWriter writer = Then(Create(), 1);
  Array entries = EntriesOf(writer);
  Object& entry = entries[1].mutable_object();
  entry.Erase("proof");
  entry.Set("versionId", entries[0]["versionId"]);
  edit(entry);
  entry.Set("versionId", "2-" + Multihash(json::Canonicalize(entry)));
  entry.Set("proof", Array{MakeLogProof(entry, Key("owner"))});
  return ResolveEntries(writer, entries);
}

TEST(WebvhTest, ResolvesToTheLastDocumentWithNoImplicitServices) {
  WebvhWriter writer = Create();
  EXPECT_TRUE(Must(ResolveLog(writer)).services().empty());
  writer.Update(Json(R"({"alsoKnownAs": ["did:web:a.example"],
      "service": [{"type": "LinkedVerifiablePresentation", "serviceEndpoint": "u"}]})"),
                Day(1));

  const Document document = Must(ResolveLog(writer));
  const Outline outline = Must(Skim(writer.did(), writer.log()));
  EXPECT_EQ(document.LinkedPresentations(), std::vector<std::vector<std::string>>{{"u"}});
  EXPECT_TRUE(document.warnings().empty());
  EXPECT_EQ(outline.presentations, document.LinkedPresentations());
  EXPECT_EQ(outline.also_known_as, std::vector<std::string>{"did:web:a.example"});
  EXPECT_FALSE(outline.needs_witnesses);
}

TEST(WebvhTest, ReadsALogHoweverItWasSaved) {
  const WebvhWriter writer = Then(Create(), 1);
  std::string spaced;
  std::string little_endian = "\xFF\xFE";
  std::string big_endian;
  for (const char c : writer.log()) spaced += c == '\n' ? "\r\n \r\n\n" : std::string(1, c);
  for (const char c : spaced) {
    little_endian += {c, '\0'};
    big_endian += {'\0', c};
  }
  for (const std::string& log : {spaced, "\xEF\xBB\xBF\n" + spaced, little_endian, big_endian,
                                 std::string(Trim(writer.log()))}) {
    EXPECT_TRUE(IsOk(Resolve(writer.did(), {log}, kStrict)));
    EXPECT_TRUE(IsOk(Skim(writer.did(), log)));
  }
}

TEST(WebvhTest, RefusesWhatIsNotAWholeLog) {
  const WebvhWriter writer = Then(Create(), 1);
  const std::string cut = writer.log().substr(0, writer.log().size() - 20);
  for (const std::string& log :
       std::vector<std::string>{"", "\n\n", "[]", "{}", cut, writer.log() + "x"}) {
    EXPECT_TRUE(Fails(Resolve(writer.did(), {log}, kLenient), Code::kInvalid)) << log;
    EXPECT_TRUE(Fails(Skim(writer.did(), log), Code::kInvalid)) << log;
  }
}

TEST(WebvhTest, NamesTheLimitThatALogExceeds) {
  const std::string did = Create().did();
  EXPECT_TRUE(Fails(Resolve(did, {std::string((32 << 20) + 1, ' ')}, kStrict), Code::kLimitExceeded,
                    "32 MiB"));
  EXPECT_TRUE(
      Fails(Resolve(did, {std::string(9 << 20, ',')}, kStrict), Code::kLimitExceeded, "values"));
}

TEST(WebvhTest, NoChangedByteGoesUnnoticed) {
  const WebvhWriter writer = Then(Create(), 1);
  std::mt19937 random(1);
  for (size_t i = 0; i < writer.log().size(); ++i) {
    std::string log = writer.log();
    log[i] = static_cast<char>(log[i] ^ 1 << random() % 7);
    if (Trim(log) == Trim(writer.log())) continue;
    EXPECT_FALSE(Resolve(writer.did(), {log}, kLenient).ok()) << log;
  }
}

TEST(WebvhTest, TheScidBindsTheFirstEntry) {
  const WebvhWriter genuine = Create();
  Array entries = EntriesOf(genuine);
  json::Value& forged = entries[0];
  forged.mutable_object().Erase("proof");
  forged.mutable_object().Find("parameters")->Set("updateKeys", Array{Multikey("thief")});
  forged.Set("versionId", forged["parameters"]["scid"]);
  forged.Set("versionId", "1-" + Multihash(json::Canonicalize(forged)));
  forged.Set("proof", Array{MakeLogProof(forged, Key("thief"))});
  EXPECT_TRUE(Fails(ResolveEntries(genuine, entries), Code::kInvalid, "hash to the DID's SCID"));
  EXPECT_TRUE(
      Fails(ResolveEntries(genuine, EntriesOf(Create({{"ttl", 1}}))), Code::kInvalid, "scid"));
}

TEST(WebvhTest, EntriesCannotBeDroppedRepeatedOrTakenFromAnotherHistory) {
  const WebvhWriter writer = Then(Then(Create(), 1), 5);
  const Array e = EntriesOf(writer);
  const Array fork = EntriesOf(Then(Create(), 2));
  EXPECT_TRUE(Fails(ResolveEntries(writer, {e[0], e[2]}), Code::kInvalid, "versionId"));
  EXPECT_TRUE(Fails(ResolveEntries(writer, {e[0], e[1], e[1]}), Code::kInvalid, "versionId"));
  EXPECT_TRUE(Fails(ResolveEntries(writer, {e[1], e[2]}), Code::kInvalid, "entry 1"));
  EXPECT_TRUE(
      Fails(ResolveEntries(writer, {e[0], fork[1], e[2]}), Code::kInvalid, "entry 3: its hash"));
}

TEST(WebvhTest, TimesAreUtcAndMoveForwardButNotPastNow) {
  const auto at = [](const char* time) {
    return ResolveWithSecondEntry([&](Object& entry) { entry.Set("versionTime", time); });
  };
  EXPECT_TRUE(IsOk(at("2026-01-01T00:00:00.5+00:00")));
  EXPECT_TRUE(IsOk(at("2026-04-11T00:05:00Z")));
  EXPECT_TRUE(Fails(at("2026-04-11T00:05:01Z"), Code::kInvalid, "future"));
  EXPECT_TRUE(Fails(at("2025-12-31T23:59:59Z"), Code::kInvalid, "not later"));
  EXPECT_TRUE(Fails(at("2026-01-02T00:00:00+01:00"), Code::kInvalid, "UTC"));
  EXPECT_TRUE(Fails(at("2026-01-02"), Code::kInvalid, "UTC"));
}

TEST(WebvhTest, ParametersMustBeKnownAndWellFormed) {
  for (const char* bad : {R"({"colour": 1})", R"({"scid": "Qm"})", R"({"updateKeys": "z6Mk"})",
                          R"({"nextKeyHashes": [1]})", R"({"watchers": {}})", R"({"ttl": -1})",
                          R"({"ttl": "60"})", R"({"portable": 0})", R"({"deactivated": "true"})"}) {
    EXPECT_TRUE(Fails(ResolveLog(Then(Create(), 1, Json(bad).object())), Code::kInvalid)) << bad;
  }
  for (const char* required : {"method", "scid", "updateKeys"}) {
    EXPECT_TRUE(Fails(ResolveLog(Create({{required, nullptr}})), Code::kInvalid, "missing"));
  }
  const Object older{{"method", "did:webvh:0.5"}};
  EXPECT_TRUE(Fails(ResolveLog(Create(older)), Code::kUnsupported));
  EXPECT_TRUE(Fails(ResolveLog(Then(Create(), 1, older)), Code::kUnsupported));
  EXPECT_TRUE(Fails(ResolveWithSecondEntry([](Object& entry) { entry.Erase("parameters"); }),
                    Code::kInvalid));
  EXPECT_TRUE(IsOk(
      ResolveLog(Create({{"witness", nullptr}, {"nextKeyHashes", nullptr}, {"ttl", nullptr}}))));
}

TEST(WebvhTest, EveryProofMustBeAProperOne) {
  const WebvhWriter writer = Create();
  json::Value unsigned_entry = EntriesOf(writer)[0];
  unsigned_entry.mutable_object().Erase("proof");
  const json::Value good = MakeLogProof(unsigned_entry, Key("owner"));
  const auto with_proofs = [&](const Array& proofs) {
    json::Value entry = unsigned_entry;
    entry.Set("proof", proofs);
    return ResolveEntries(writer, {entry});
  };
  const auto changed = [&](const char* member, const json::Value& value) {
    json::Value proof = good;
    proof.Set(member, value);
    return with_proofs({good, proof});
  };
  EXPECT_TRUE(IsOk(with_proofs({good, good})));
  EXPECT_TRUE(Fails(with_proofs({}), Code::kBadSignature, "no proof"));
  for (const char* member : {"type", "cryptosuite", "proofPurpose"}) {
    EXPECT_TRUE(Fails(changed(member, "other"), Code::kBadSignature, "eddsa-jcs-2022"));
  }
  EXPECT_TRUE(Fails(changed("created", "2020-01-01T00:00:00Z"), Code::kBadSignature, "verify"));
  for (const auto& [did, fragment] : {std::pair("owner", "thief"), std::pair("thief", "owner")}) {
    const std::string mixed = fmt::format("did:key:{}#{}", Multikey(did), Multikey(fragment));
    EXPECT_TRUE(Fails(changed("verificationMethod", mixed), Code::kKeyNotAuthorized));
  }
}

TEST(WebvhTest, NewUpdateKeysTakeOverFromTheNextEntry) {
  const Object to_heir{{"updateKeys", Array{Multikey("heir")}}};
  const WebvhWriter rotated = Then(Create(), 1, to_heir);
  EXPECT_TRUE(IsOk(ResolveLog(Then(Then(rotated, 2, {}, "heir"), 3, {}, "heir"))));
  EXPECT_TRUE(Fails(ResolveLog(Then(rotated, 2)), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(ResolveLog(Then(Create(), 1, to_heir, "heir")), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(ResolveLog(Create(to_heir)), Code::kKeyNotAuthorized));
}

TEST(WebvhTest, NoUpdateKeysFreezeTheLog) {
  const WebvhWriter frozen = Then(Create(), 1, {{"updateKeys", Array{}}});
  EXPECT_TRUE(IsOk(ResolveLog(frozen)));
  EXPECT_TRUE(Fails(ResolveLog(Then(frozen, 2)), Code::kKeyNotAuthorized));
}

TEST(WebvhTest, UnderPreRotationOnlyAnnouncedKeysSign) {
  const WebvhWriter announced = Create({{"nextKeyHashes", Array{Multihash(Multikey("heir"))}}});
  const auto reveal = [](const Array& keys) {
    return Object{{"updateKeys", keys}, {"nextKeyHashes", Array{}}};
  };
  const Array heir{Multikey("heir")};
  const Array with_thief{Multikey("heir"), Multikey("thief")};
  EXPECT_TRUE(IsOk(ResolveLog(Then(Then(announced, 1, reveal(heir), "heir"), 2, {}, "heir"))));
  EXPECT_TRUE(Fails(ResolveLog(Then(announced, 1, reveal(heir))), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(ResolveLog(Then(announced, 1, reveal(with_thief), "heir")),
                    Code::kKeyNotAuthorized, "nextKeyHashes"));
  for (const Object& partial :
       {Object{}, Object{{"updateKeys", heir}}, Object{{"nextKeyHashes", Array{}}}}) {
    EXPECT_TRUE(
        Fails(ResolveLog(Then(announced, 1, partial, "heir")), Code::kInvalid, "pre-rotation"));
  }
}

TEST(WebvhTest, ADeactivatedDidStaysSo) {
  WebvhWriter writer = Create();
  writer.Deactivate(Day(1));
  EXPECT_TRUE(Fails(ResolveLog(writer), Code::kNotFound, "deactivated"));
  EXPECT_TRUE(Fails(Skim(writer.did(), writer.log()), Code::kNotFound, "deactivated"));
  const WebvhWriter revived =
      Then(Then(Create(), 1, {{"deactivated", true}}), 2, {{"deactivated", false}});
  EXPECT_TRUE(Fails(ResolveLog(revived), Code::kInvalid, "deactivation"));
}

WebvhWriter Moved(WebvhWriter writer, bool names_former = true) {
  const std::string former = writer.did();
  writer.Update(Object{{"id", former.substr(0, former.rfind(':')) + ":b.example"},
                       {"alsoKnownAs", names_former ? Array{former} : Array{}}},
                Day(9));
  return writer;
}

TEST(WebvhTest, OnlyAPortableDidMovesAndItNamesItsFormerSelf) {
  const WebvhWriter portable = Create({{"portable", true}});
  EXPECT_TRUE(IsOk(ResolveLog(Moved(portable))));
  EXPECT_TRUE(Fails(ResolveLog(Moved(portable, false)), Code::kInvalid, "alsoKnownAs"));
  EXPECT_TRUE(Fails(ResolveLog(Moved(Create())), Code::kInvalid, "not portable"));
  EXPECT_TRUE(Fails(ResolveLog(Moved(Then(portable, 1, {{"portable", false}}))), Code::kInvalid,
                    "not portable"));
  EXPECT_TRUE(
      Fails(ResolveLog(Then(Create(), 1, {{"portable", true}})), Code::kInvalid, "first entry"));
}

TEST(WebvhTest, ALogAnswersOnlyForItsCurrentDid) {
  const WebvhWriter before = Create({{"portable", true}});
  const WebvhWriter after = Moved(before);
  EXPECT_TRUE(Fails(Resolve(before.did(), {after.log()}, kStrict), Code::kInvalid, "b.example"));
  EXPECT_TRUE(Fails(Resolve(after.did(), {before.log()}, kStrict), Code::kInvalid));
  EXPECT_TRUE(Fails(Skim(after.did(), before.log()), Code::kInvalid));
  for (const std::string& id :
       {before.did(), Create().did() + "#x", std::string("did:web:a.example")}) {
    const auto edit = [&](Object& entry) { entry.Find("state")->Set("id", id); };
    EXPECT_TRUE(Fails(ResolveWithSecondEntry(edit), Code::kInvalid, "with this SCID")) << id;
  }
}

Object Witnessed(const json::Value& threshold, std::initializer_list<const char*> names) {
  Array witnesses;
  for (const char* name : names)
    witnesses.emplace_back(Object{{"id", "did:key:" + Multikey(name)}});
  return {{"witness", Object{{"threshold", threshold}, {"witnesses", witnesses}}}};
}

Result<Document> ResolveApproved(const WebvhWriter& writer, const Array& approvals) {
  return Resolve(writer.did(), {writer.log(), json::Write(approvals)}, kLenient);
}

TEST(WitnessTest, EnoughListedWitnessesMustApproveTheLastEntry) {
  const WebvhWriter first = Create(Witnessed(2, {"a", "b", "c"}));
  const WebvhWriter writer = Then(first, 1);
  const json::Value by_a = writer.Approval(Key("a"));
  json::Value replayed = first.Approval(Key("b"));
  replayed.Set("versionId", by_a["versionId"]);
  for (const json::Value& worthless :
       Array{by_a, writer.Approval(Key("stranger")), first.Approval(Key("b")),
             Then(first, 2).Approval(Key("b")), replayed, 7}) {
    EXPECT_TRUE(
        Fails(ResolveApproved(writer, {by_a, worthless}), Code::kBadSignature, "1 of the 2"));
    EXPECT_TRUE(IsOk(ResolveApproved(writer, {by_a, writer.Approval(Key("b")), worthless})));
  }
}

TEST(WitnessTest, WitnessesApproveTheirAppointmentAndTheirReplacement) {
  const WebvhWriter appointed = Then(Create(), 1, Witnessed(1, {"old"}));
  const WebvhWriter replaced = Then(appointed, 2, Witnessed(1, {"new"}));
  const WebvhWriter later = Then(replaced, 3);
  const WebvhWriter dismissed = Then(appointed, 2, {{"witness", Object{}}});
  const json::Value handover = replaced.Approval(Key("old"));
  EXPECT_TRUE(Fails(ResolveApproved(appointed, {}), Code::kBadSignature, "entry 2"));
  EXPECT_TRUE(Fails(
      ResolveApproved(replaced, {appointed.Approval(Key("old")), replaced.Approval(Key("new"))}),
      Code::kBadSignature, "entry 3"));
  EXPECT_TRUE(IsOk(ResolveApproved(replaced, {handover})));
  EXPECT_TRUE(
      Fails(ResolveApproved(later, {later.Approval(Key("old"))}), Code::kBadSignature, "entry 4"));
  EXPECT_TRUE(IsOk(ResolveApproved(later, {handover, later.Approval(Key("new"))})));
  EXPECT_TRUE(
      Fails(ResolveApproved(dismissed, {appointed.Approval(Key("old"))}), Code::kBadSignature));
  EXPECT_TRUE(IsOk(ResolveApproved(Then(dismissed, 3), {dismissed.Approval(Key("old"))})));
}

TEST(WitnessTest, AMalformedSettingIsNotTheSameAsNone) {
  for (const Object& bad :
       {Witnessed(0, {"a"}), Witnessed(2, {"a"}), Witnessed(1.5, {"a", "b"}), Witnessed("1", {"a"}),
        Witnessed(1, {}), Witnessed(2, {"a", "a"}), Object{{"witness", Array{}}},
        Json(R"({"witness": {"threshold": 1, "witnesses": [{"id": "did:web:a.example"}]}})")
            .object()}) {
    EXPECT_TRUE(Fails(ResolveLog(Create(bad)), Code::kInvalid, "witness")) << json::Write(bad);
  }
}

TEST(WitnessTest, TheCrawlerIsToldWhenTheFileIsNeeded) {
  const WebvhWriter writer = Then(Create(Witnessed(1, {"a"})), 1, {{"witness", Object{}}});
  std::string escaped = writer.log();
  escaped.replace(escaped.find("witnesses"), 1, "\\u0077");
  EXPECT_TRUE(Must(Skim(writer.did(), writer.log())).needs_witnesses);
  EXPECT_TRUE(NeedsWitnesses(escaped));
  EXPECT_FALSE(
      NeedsWitnesses(Create({{"witness", Object{}}, {"watchers", Array{"witnesses"}}}).log()));
  EXPECT_TRUE(Fails(ResolveLog(writer), Code::kUnavailable, "did-witness.json"));
  EXPECT_TRUE(Fails(Resolve(writer.did(), {writer.log(), "<html>"}, kStrict), Code::kInvalid,
                    "did-witness.json"));
}

WebvhWriter Unchained(WebvhWriter writer) {
  writer.HashOverPlaceholder();
  return writer;
}

TEST(LegacyLogTest, ResolvesWithAWarningOnlyWhenAccepted) {
  for (const WebvhWriter& legacy : {Then(Create(), 0), Then(Then(Unchained(Create()), 1), 2)}) {
    EXPECT_TRUE(Fails(ResolveLog(legacy, kStrict), Code::kInvalid));
    EXPECT_EQ(Must(ResolveLog(legacy, kLenient)).warnings().size(), 1);
  }
}

TEST(LegacyLogTest, StillNeedsItsOrderAndItsUpdateKey) {
  const WebvhWriter legacy = Then(Then(Unchained(Create()), 0), 0);
  const Array e = EntriesOf(legacy);
  EXPECT_TRUE(Fails(ResolveEntries(legacy, {e[0], e[2], e[1]}), Code::kInvalid, "versionId"));
  EXPECT_TRUE(Fails(ResolveLog(Then(legacy, 0, {}, "thief"), kLenient), Code::kKeyNotAuthorized));
}

TEST(LegacyLogTest, NeitherAChainedNorAWitnessedLogMayDropTheChain) {
  EXPECT_TRUE(Fails(ResolveLog(Then(Unchained(Then(Create(), 1)), 2), kLenient), Code::kInvalid,
                    "properly chained"));
  const WebvhWriter witnessed = Then(Unchained(Create(Witnessed(1, {"a"}))), 1);
  EXPECT_TRUE(Fails(ResolveApproved(witnessed, {witnessed.Approval(Key("a"))}), Code::kInvalid,
                    "with witnesses"));
}

}  // namespace
}  // namespace vtr::did
