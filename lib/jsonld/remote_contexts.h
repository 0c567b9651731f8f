#pragma once

#include <memory>
#include <string>

#include "lib/base/containers.h"
#include "lib/base/result.h"
#include "lib/jsonld/context_loader.h"

namespace vtr::jsonld {

// The contexts that one document names by URL. Asks the loader once for each, and keeps the answer.
class RemoteContexts {
 public:
  explicit RemoteContexts(ContextLoader& loader) : loader_(loader) {}

  // The result lasts as long as this object.
  Result<const RemoteContext*> Get(const std::string& url);

 private:
  ContextLoader& loader_;
  StringMap<Result<std::shared_ptr<const RemoteContext>>> loaded_;
};

}  // namespace vtr::jsonld
