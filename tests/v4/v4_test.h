#pragma once

#include "tests/graphql_api/client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class V4Test : public SystemTest {
 protected:
  V4Test() : SystemTest({}, ledger::ApiVersion::kV4) {}

  // Its Organization credential, as `resolve` shows it.
  json::Value OrganizationOf(const Actor& actor) {
    return resolver_.Resolve(actor.did())["credentials"].array().at(1);
  }
};

}  // namespace vtr::test
