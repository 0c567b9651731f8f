// Hosts whose replies are compressed, enormous or never over.

#include "lib/http/certificate.h"
#include "tests/guards/capped_test.h"

namespace vtr::test {
namespace {

class UnrulyHostTest : public CappedTest {
 protected:
  UnrulyHostTest() {
    const http::LocalCertificates certificates =
        Must(http::MakeLocalCertificates({"*.unruly.localhost"}));
    Must(WriteFile(files_.Path("host.crt"), certificates.server.certificate));
    Must(WriteFile(files_.Path("host.key"), certificates.server.private_key));
    Must(WriteFile(files_.Path("roots.pem"),
                   Must(ReadFile(web_.ca_file())) + certificates.authority));
    resolver_.Configure({{"EXTRA_CA_FILE", files_.Path("roots.pem")}});
    host_.emplace(std::vector<std::string>{"node", VTR_SOURCE_DIR "/tests/guards/unruly_host.mjs",
                                           port_.number(), files_.Path("")},
                  Environment(), output_);
    EXPECT_TRUE(Eventually([&] { return output_.text().find("listening") != std::string::npos; }));
  }

  std::string UrlOf(const Actor& actor, std::string_view path) const {
    return fmt::format("https://{}.unruly.localhost:{}/{}", actor.name(), port_.number(), path);
  }

  // A good service that also links `path` on the host.
  Actor& AddLinking(const std::string& name, std::string_view path) {
    Actor& actor = network_.AddService(name);
    actor.Link("unruly", UrlOf(actor, path));
    return actor;
  }

  Scratch files_;

 private:
  ReservedPort port_;
  Transcript output_;
  std::optional<Program> host_;
};

TEST_F(UnrulyHostTest, TheSizeThatCountsIsAfterDecompression) {
  Start();
  const auto add = [&](const std::string& name, size_t size) {
    Actor& actor = network_.AddService(name);
    std::string page = web_.Find(actor.PresentationUrl("organization")).value();
    page.resize(size, ' ');
    Must(WriteFile(files_.Path(name), page));
    actor.Link("organization", UrlOf(actor, "gzipped/" + name));
    return &actor;
  };
  const Actor* full = add("full", 8 * kMebibyte);
  const Actor* over = add("over", 8 * kMebibyte + 1);
  resolver_.Advance();
  EXPECT_TRUE(IsFlawless(*full));
  EXPECT_TRUE(IsRefused(*over, "limit of 8388608 bytes"));
}

TEST_F(UnrulyHostTest, BombsAndEndlessRepliesSpoilOnlyThemselves) {
  Start();
  const Actor& bomb = AddLinking("bomb", "bomb");
  const Actor& body = AddLinking("body", "endless-body");
  const Actor& headers = AddLinking("headers", "endless-headers");
  resolver_.Advance();
  EXPECT_TRUE(IsRefused(bomb, "limit of 8388608 bytes", "TRUSTED"));
  EXPECT_TRUE(IsRefused(body, "limit of 8388608 bytes", "TRUSTED"));
  EXPECT_TRUE(IsRefused(headers, "limit of 65536 bytes", "TRUSTED"));
}

// Each may take 32 MiB, as a log may, so together they would pass the cap.
TEST_F(UnrulyHostTest, ManyEndlessRepliesAtOnceFitInMemory) {
  Start();
  std::vector<const Actor*> actors;
  for (int i = 0; i < 40; ++i) {
    actors.push_back(&AddLinking(fmt::format("pourer-{}", i), "endless-body/did.jsonl"));
  }
  resolver_.Advance();
  for (const Actor* actor : actors) EXPECT_TRUE(IsRefused(*actor, " bytes", "TRUSTED"));
}

// They cost the host nothing, and come faster than they can be stored. Those that the dereferencer
// puts off are gone when it asks again, which spares the test storing a gibibyte.
TEST_F(UnrulyHostTest, ManyFullDocumentsAtOnceFitInMemory) {
  Start();
  // One DID has only a few fetches under way at a time, so it takes many.
  std::vector<const Actor*> hoarders;
  for (int i = 0; i < 32; ++i) {
    Actor& hoarder = network_.AddService(fmt::format("hoarder-{}", i));
    for (int link = 0; link < 4; ++link) {
      const std::string name = fmt::format("z{}-{}", i, link);
      hoarder.Link(name, UrlOf(hoarder, "full-once/" + name));
    }
    hoarders.push_back(&hoarder);
  }
  resolver_.Advance();
  for (const Actor* hoarder : hoarders) EXPECT_EQ(VerdictOf(*hoarder), "TRUSTED");
}

TEST_F(UnrulyHostTest, OneDidCannotHaveEndlessFullDocumentsStored) {
  Start();
  Actor& hoarder = network_.AddService("hoarder");
  for (int link = 0; link < 40; ++link) {
    const std::string name = fmt::format("z{}", link);
    hoarder.Link(name, UrlOf(hoarder, "full-once/" + name));
  }
  resolver_.Advance();
  EXPECT_THAT(Pluck(resolver_.Resolve(hoarder.did())["dereferenceErrors"], "error"),
              testing::Contains(testing::HasSubstr("128 MiB")));
}

TEST_F(UnrulyHostTest, ADripMeetsFetchTimeout) {
  Start({{"FETCH_TIMEOUT", "5s"}});
  const Actor& drip = AddLinking("drip", "drip");
  resolver_.Advance();
  EXPECT_TRUE(IsRefused(drip, "timed out", "TRUSTED"));
}

}  // namespace
}  // namespace vtr::test
