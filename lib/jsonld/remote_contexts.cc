#include "lib/jsonld/remote_contexts.h"

#include "lib/base/text.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

constexpr size_t kMaxRemoteContexts = 8;

}  // namespace

Result<const RemoteContext*> RemoteContexts::Get(const std::string& url) {
  if (const auto built_in = BuiltInContext(url)) return built_in.get();
  auto found = loaded_.find(url);
  if (found == loaded_.end()) {
    if (!IsAbsoluteIri(url)) return SyntaxError("loading remote context failed", url);
    if (loaded_.size() == kMaxRemoteContexts) {
      return Fail(Code::kLimitExceeded,
                  "context overflow: the document uses more than {} remote contexts",
                  kMaxRemoteContexts);
    }
    found = loaded_.emplace(url, loader_.Load(url)).first;
  }
  const auto& loaded = found->second;
  if (!loaded.ok()) {
    const auto& [code, message] = loaded.error();
    if (message.starts_with("invalid remote context")) {
      return Fail(code, "{} (at {})", message, Quote(url));
    }
    return Fail(code, "loading remote context failed: {}: {}", Quote(url), message);
  }
  return loaded->get();
}

}  // namespace vtr::jsonld
