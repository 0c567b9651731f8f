#include "lib/jsonld/context_resolver.h"

#include <algorithm>

#include "lib/base/lru_cache.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::jsonld {
namespace {

// Each entry counts in full the definitions that it shares with others, so less is really used.
constexpr size_t kContextCacheBytes = size_t{128} << 20;

LruCache<ProcessedContext>& SharedCache() {
  static auto* const cache = new LruCache<ProcessedContext>(kContextCacheBytes);
  return *cache;
}

std::shared_ptr<const ActiveContext> InitialContext(const Options& options) {
  auto context = std::make_shared<ActiveContext>();
  context->id = crypto::Sha256((options.json_ld_1_0 ? "1.0 " : "1.1 ") + options.base);
  context->base = options.base;
  return context;
}

}  // namespace

ContextResolver::ContextResolver(ContextLoader& loader, const Options& options, Budget& budget)
    : environment_{InitialContext(options), options.json_ld_1_0, RemoteContexts(loader), budget} {}

Result<const ActiveContext*> ContextResolver::WithLocal(const ActiveContext* active,
                                                        const json::Value& local) {
  // Item by item, since many lists start alike.
  for (const json::Value& item : local.is_array() ? local.elements() : std::span(&local, 1)) {
    if (item.is_array()) return Fail(Code::kInvalid, "invalid local context: an array in an array");
    const std::string name =
        item.is_string() ? "url " + item.string() : "json " + crypto::Sha256(json::Write(item));
    ASSIGN_OR_RETURN(active, Resolve(*active, item, name, {.base_url = initial()->base}));
  }
  return active;
}

Result<const ActiveContext*> ContextResolver::WithProperty(const ActiveContext* active,
                                                           const TermDefinition* term) {
  return WithScoped(active, term, {.override_protected = true});
}

Result<const ActiveContext*> ContextResolver::WithType(const ActiveContext* active,
                                                       const TermDefinition* term) {
  return WithScoped(active, term, {.propagate = false});
}

Result<const ActiveContext*> ContextResolver::WithScoped(const ActiveContext* active,
                                                         const TermDefinition* term, Scope scope) {
  if (term == nullptr || !term->scoped) return active;
  scope.base_url = term->scoped->base_url;
  scope.built_in = term->scoped->built_in;
  return Resolve(*active, term->scoped->local, "json " + term->scoped->digest, scope);
}

Result<const ActiveContext*> ContextResolver::Resolve(const ActiveContext& active,
                                                      const json::Value& local,
                                                      std::string_view name, const Scope& scope) {
  key_ = active.id;
  for (const bool flag : {scope.built_in, scope.override_protected, scope.propagate}) {
    key_ += flag ? '+' : '-';
  }
  key_.append(std::to_string(name.size())).append(name).append(scope.base_url);
  RETURN_IF_ERROR(environment_.budget.Spend(key_.size()));

  if (const auto found = used_.find(key_); found != used_.end())
    return found->second->context.get();
  ASSIGN_OR_RETURN(auto processed, FindOrProcess(active, local, scope));
  return used_.emplace(key_, std::move(processed)).first->second->context.get();
}

Result<std::shared_ptr<const ProcessedContext>> ContextResolver::FindOrProcess(
    const ActiveContext& active, const json::Value& local, const Scope& scope) {
  if (auto cached = SharedCache().Find(key_); cached && HasSameInputs(*cached)) {
    RETURN_IF_ERROR(environment_.budget.Spend(cached->cost));
    return cached;
  }
  ASSIGN_OR_RETURN(ProcessedContext processed,
                   ProcessContext(active, local, scope, key_, environment_));
  size_t bytes = key_.size() + processed.context->RetainedBytes();
  for (const auto& [url, digest] : processed.inputs) bytes += url.size() + digest.size();
  return SharedCache().Put(key_, std::move(processed), bytes);
}

// Stops at the first difference, since the document may not depend on the later URLs at all.
bool ContextResolver::HasSameInputs(const ProcessedContext& processed) {
  return std::ranges::all_of(processed.inputs, [&](const ProcessedContext::Input& input) {
    const Result<const RemoteContext*> remote = environment_.remotes.Get(input.url);
    return remote.ok() && (*remote)->digest == input.digest;
  });
}

}  // namespace vtr::jsonld
