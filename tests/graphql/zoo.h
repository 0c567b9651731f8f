#pragma once

#include <string>
#include <string_view>

#include "lib/base/file.h"
#include "lib/graphql/schema.h"
#include "tests/support/results.h"

namespace vtr::graphql {

inline constexpr std::string_view kZooFile = VTR_SOURCE_DIR "/tests/graphql/zoo.graphql";

inline Schema LoadSchema(std::string_view file) {
  return test::Must(Schema::Parse(test::Must(ReadFile(std::string(file)))));
}

inline const Schema& Zoo() {
  static const Schema kSchema = LoadSchema(kZooFile);
  return kSchema;
}

}  // namespace vtr::graphql
