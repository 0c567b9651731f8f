#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "lib/base/containers.h"
#include "lib/jsonld/context_processor.h"
#include "lib/jsonld/options.h"

namespace vtr::jsonld {

// Gives one document its active contexts, which last as long as this object.
//
// Most come from a bounded cache that all threads share. The cache never changes an outcome: an
// entry is used only after this document's loader has served the same content for each URL that
// went into it, and it costs the budget what it cost to make.
class ContextResolver {
 public:
  ContextResolver(ContextLoader& loader, const Options& options, Budget& budget);

  const ActiveContext* initial() const { return environment_.initial.get(); }

  // Applies the value of an "@context" member of the document.
  Result<const ActiveContext*> WithLocal(const ActiveContext* active, const json::Value& local);

  // Apply the scoped context of a term that is used as a key, or as a type. `term` may be null.
  Result<const ActiveContext*> WithProperty(const ActiveContext* active,
                                            const TermDefinition* term);
  Result<const ActiveContext*> WithType(const ActiveContext* active, const TermDefinition* term);

 private:
  Result<const ActiveContext*> WithScoped(const ActiveContext* active, const TermDefinition* term,
                                          Scope scope);
  // `name` determines `local`.
  Result<const ActiveContext*> Resolve(const ActiveContext& active, const json::Value& local,
                                       std::string_view name, const Scope& scope);
  Result<std::shared_ptr<const ProcessedContext>> FindOrProcess(const ActiveContext& active,
                                                                const json::Value& local,
                                                                const Scope& scope);
  bool HasSameInputs(const ProcessedContext& processed);

  Environment environment_;
  StringMap<std::shared_ptr<const ProcessedContext>> used_;
  // The key being looked up; a member so that its memory is reused.
  std::string key_;
};

}  // namespace vtr::jsonld
