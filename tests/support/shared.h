#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>

#include "lib/json/value.h"

// The public conformance suites and recorded data. They are not part of the project: tests read
// them in place, from $VTR_SHARED or else a folder named "shared" beside the checkout.
namespace vtr::test {

bool HasShared();
std::string SharedPath(std::string_view relative);

// These throw, and so fail the test, when the file is missing or is not JSON.
std::string SharedText(std::string_view relative);
json::Value SharedJson(std::string_view relative);

}  // namespace vtr::test

#define SKIP_WITHOUT_SHARED()    \
  if (!::vtr::test::HasShared()) \
  GTEST_SKIP() << "SKIPPED: no public test data (VTR_SHARED) at " << ::vtr::test::SharedPath("")
