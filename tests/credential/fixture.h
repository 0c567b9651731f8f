#pragma once

#include <gtest/gtest.h>

#include "tests/credential/party.h"

namespace vtr::credential {

class CredentialTest : public testing::Test {
 protected:
  const Party issuer_{"issuer"};
  const Party holder_{"holder"};
  const Party stranger_{"stranger"};
};

}  // namespace vtr::credential
