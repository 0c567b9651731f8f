#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::jsonld {

// The document that a context's URL serves.
struct RemoteContext {
  json::Value document;
  // A hash of the content. Processed contexts are cached by it, for the whole process.
  std::string digest;
  bool built_in = false;
};

// Fails unless `bytes` is a JSON object with an "@context" member.
Result<std::shared_ptr<const RemoteContext>> ParseRemoteContext(std::string_view bytes);

// A well-known context that is compiled into the program, or null. Safe from any thread.
std::shared_ptr<const RemoteContext> BuiltInContext(std::string_view url);

// Supplies the contexts that are not built in; it is never asked for one that is. It is asked once
// for each such URL that a document depends on, whether or not the outcome is already cached, so
// it may record them as inputs. Its errors reach the caller with their code.
class ContextLoader {
 public:
  virtual ~ContextLoader() = default;
  virtual Result<std::shared_ptr<const RemoteContext>> Load(const std::string& url) = 0;
};

// Knows the built-in contexts only: any other is kNotFound.
class BuiltInContexts : public ContextLoader {
 public:
  Result<std::shared_ptr<const RemoteContext>> Load(const std::string& url) override;
};

}  // namespace vtr::jsonld
