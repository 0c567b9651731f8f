#pragma once

#include "sandbox/story/director.h"
#include "tests/harness/system_test.h"

namespace vtr::test {

// An empty network that is scripted in YAML, in each dialect, and a resolver for it.
class StoryTest : public SystemTest, public testing::WithParamInterface<ledger::ApiVersion> {
 protected:
  StoryTest() : SystemTest({}, GetParam(), Now() - absl::Hours(24 * 500)) {}

  // A block of one step or a list of them. Returns what the last one made.
  json::Value Tell(std::string_view steps) {
    const json::Value parsed = Must(sandbox::ParseYaml(steps)).value;
    const sandbox::Director::Scene scene = director_.Perform(parsed.elements(), Now());
    if (scene.refusal) throw sandbox::Refused(*scene.refusal);
    director_.Seal();
    return scene.results.back();
  }

  sandbox::Director director_{network_, network_.Day(-100)};
};

}  // namespace vtr::test
