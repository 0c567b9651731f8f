#pragma once

#include <cstdint>

#include "lib/http/client.h"
#include "lib/trust/link.h"

namespace vtr::dereferencer {

// A finished request on its way to the database.
struct Reply {
  uint64_t task_id = 0;
  trust::Link link;
  bool conditional = false;
  absl::Duration elapsed;
  bool out_of_budget = false;
  // kInternal is our own failure, and says nothing about the URL.
  Result<http::ClientResponse> response;

  bool HasDocument() const {
    return response.ok() && (response->status == 200 || response->status == 203);
  }
  bool IsNotModified() const { return response.ok() && response->status == 304 && conditional; }
  // Whether the last good copy stays in use.
  bool IsPassingFailure() const {
    if (!response.ok()) return response.error().code == Code::kUnavailable;
    return response->status == 408 || response->status == 429 || response->status >= 500;
  }
  // Why there is no document.
  std::string Cause() const {
    if (!response.ok()) return response.error().message;
    return fmt::format("the host answered HTTP {}", response->status);
  }
  size_t bytes() const { return response.ok() ? response->body.size() : 0; }
};

}  // namespace vtr::dereferencer
