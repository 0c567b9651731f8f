#include "lib/jsonld/context_loader.h"

#include <span>

#include "lib/base/containers.h"
#include "lib/base/embedded.h"
#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/parse.h"

namespace vtr::jsonld {

std::span<const EmbeddedFile> EmbeddedContexts();

namespace {

StringMap<std::shared_ptr<const RemoteContext>> ParseEmbeddedContexts() {
  StringMap<std::shared_ptr<const RemoteContext>> contexts;
  for (const EmbeddedFile& file : EmbeddedContexts()) {
    // The digest differs from that of a fetched copy, whose terms are not built in.
    contexts.emplace(file.name,
                     std::make_shared<const RemoteContext>(RemoteContext{
                         *json::Parse(file.bytes), "built in " + std::string(file.name), true}));
  }
  return contexts;
}

}  // namespace

Result<std::shared_ptr<const RemoteContext>> ParseRemoteContext(std::string_view bytes) {
  Result<json::Value> document = json::Parse(bytes);
  if (!document.ok()) {
    return Fail(document.error().code, "invalid remote context: {}", document.error().message);
  }
  if (document->Find("@context") == nullptr) {
    return Fail(Code::kInvalid, "invalid remote context: it has no @context member");
  }
  return std::make_shared<const RemoteContext>(
      RemoteContext{*std::move(document), crypto::Sha256(bytes)});
}

std::shared_ptr<const RemoteContext> BuiltInContext(std::string_view url) {
  static const auto* const contexts = new auto(ParseEmbeddedContexts());
  const auto found = contexts->find(url);
  return found == contexts->end() ? nullptr : found->second;
}

Result<std::shared_ptr<const RemoteContext>> BuiltInContexts::Load(const std::string& url) {
  if (auto context = BuiltInContext(url)) return context;
  return Fail(Code::kNotFound, "the context {} is not built in", Quote(url));
}

}  // namespace vtr::jsonld
