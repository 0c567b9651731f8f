#pragma once

#include <sys/resource.h>

#include "tests/harness/process_tree.h"
#include "tests/harness/system_test.h"

namespace vtr::test {

// A resolver whose services each run under a cap on memory and on CPU time. A service that passes
// one dies, and so fails the test. Each test ends by showing that everyone else is still served.
class CappedTest : public SystemTest {
 protected:
  static constexpr size_t kMebibyte = size_t{1} << 20;
  // It counts what is reserved, and simdjson reserves over ten times the size of a 32 MiB log.
  static constexpr size_t kMostMemory = 1024 * kMebibyte;
  static constexpr rlim_t kMostCpuSeconds = 60;

  // Whatever is staged after this meets the caps.
  void Start(const Environment& settings = {}) {
    resolver_.Start(settings);
    size_t capped = 0;
    for (const auto& [id, command] : DescendantsOf(getpid())) {
      if (!command.starts_with(VTR_PROGRAM)) continue;
      Cap(id);
      ++capped;
    }
    ASSERT_EQ(capped, std::size(kServices));
  }

  void TearDown() override {
    const Actor& newcomer = network_.AddService("newcomer");
    network_.Touch(bystander_);
    resolver_.Advance();
    EXPECT_TRUE(IsFlawless(newcomer));
    EXPECT_TRUE(IsFlawless(bystander_));
  }

  testing::AssertionResult IsFlawless(const Actor& actor) {
    const json::Value answer = resolver_.Resolve(actor.did());
    const bool flawless = answer["trustStatus"] == "TRUSTED" && ComplaintsIn(answer).empty();
    return testing::AssertionResult(flawless) << json::Write(answer);
  }

  // It has this verdict and one complaint, which holds `words`.
  testing::AssertionResult IsRefused(const Actor& actor, std::string_view words,
                                     std::string_view verdict = "UNTRUSTED") {
    const json::Value answer = resolver_.Resolve(actor.did());
    const std::vector<std::string> complaints = ComplaintsIn(answer);
    const bool named = complaints.size() == 1 && complaints[0].find(words) != std::string::npos;
    return testing::AssertionResult(named && answer["trustStatus"] == verdict)
           << json::Write(answer["trustStatus"]) << " with: " << Join(complaints, "; ");
  }

 private:
  static void Cap(pid_t service) {
    const rlimit time = {kMostCpuSeconds, kMostCpuSeconds};
    EXPECT_EQ(prlimit(service, RLIMIT_CPU, &time, nullptr), 0);
    // A sanitizer maps terabytes for its own use.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    const rlimit memory = {kMostMemory, kMostMemory};
    EXPECT_EQ(prlimit(service, RLIMIT_DATA, &memory, nullptr), 0);
#endif
  }

  static std::vector<std::string> ComplaintsIn(const json::Value& answer) {
    std::vector<std::string> complaints;
    for (const char* list : {"dereferenceErrors", "failedCredentials"}) {
      for (const json::Value& entry : answer[list].array())
        complaints.push_back(json::Write(entry));
    }
    return complaints;
  }

  const Actor& bystander_ = network_.AddService("bystander");
};

}  // namespace vtr::test
