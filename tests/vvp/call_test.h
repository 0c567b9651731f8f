#pragma once

#include <gmock/gmock.h>

#include <set>

#include "lib/base/text.h"
#include "tests/support/results.h"
#include "tests/telephony/enterprise.h"

namespace vtr::test {

// The status and then each error code once, as in "INVALID CREDENTIAL_REVOKED".
inline std::string Summary(const json::Value& reply) {
  std::set<std::string> codes;
  for (const json::Value& error : reply["errors"].array()) codes.insert(error["code"].string());
  std::string text = reply["overall_status"].string();
  for (const std::string& code : codes) text += " " + code;
  return text;
}

// Null if there is no claim of that name.
inline json::Value ClaimIn(const json::Value& parent, std::string_view name) {
  if (parent["name"].string() == name) return parent;
  if (parent["claims"].is_array()) return ClaimIn(parent["claims"].array().at(0), name);
  for (const json::Value& child : parent["children"].array()) {
    if (json::Value found = ClaimIn(child["node"], name); !found.is_null()) return found;
  }
  return {};
}

inline const acdc::Schemas& KnownSchemas() {
  static const acdc::Schemas kSchemas = Must(acdc::Schemas::Load());
  return kSchemas;
}

class CallTest : public testing::Test {
 protected:
  // With empty caches.
  std::string Verify(const vvp::Call& call) {
    vvp::Evidence evidence(policy_, KnownSchemas(), acme_.Fetcher(), 0);
    reply_ = ToJson(vvp::Verify(call, evidence));
    return Summary(reply_);
  }

  // Of the dossier as its credentials now stand.
  std::string Republished() {
    acme_.Publish();
    return Verify(acme_.Call());
  }

  std::string StatusOf(std::string_view claim) const {
    return ClaimIn(reply_, claim)["status"].string();
  }

  Enterprise acme_;
  vvp::Policy policy_{.trusted_roots = {acme_.root.aid()}, .takes_dossier_as_current = true};
  json::Value reply_;
};

}  // namespace vtr::test
