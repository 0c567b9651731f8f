#include "lib/jsonld/context_processor.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/jsonld/define_terms.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

using SharedContext = std::shared_ptr<const ActiveContext>;

// Of contexts within contexts, whether by URL or in a term's definition.
constexpr int kMaxContextNesting = 48;

Status CheckVersionAndFlags(const json::Value& local, bool json_ld_1_0) {
  if (const json::Value* version = local.Find("@version")) {
    if (version->number() != 1.1) return Fail(Code::kInvalid, "invalid @version value: not 1.1");
    if (json_ld_1_0) return SyntaxError("processing mode conflict", "@version");
  }
  for (const std::string_view key : {"@direction", "@import", "@propagate"}) {
    if (json_ld_1_0 && local.Find(key) != nullptr) return SyntaxError("invalid context entry", key);
  }
  for (const std::string_view key : {"@propagate", "@protected"}) {
    if (const json::Value* flag = local.Find(key); flag != nullptr && !flag->is_bool()) {
      return Fail(Code::kInvalid, "invalid {} value: neither true nor false", key);
    }
  }
  return {};
}

Status SetBase(const json::Value& base, ActiveContext& context) {
  if (base.is_null()) {
    context.base.clear();
  } else if (base.is_string() && (IsAbsoluteIri(base.string()) || !context.base.empty())) {
    context.base = ResolveIri(context.base, base.string());
  } else {
    return SyntaxError("invalid base IRI", base.string());
  }
  return {};
}

Status SetVocabulary(const json::Value& vocab, const ContextDefinition& definition,
                     ActiveContext& context) {
  if (vocab.is_null()) {
    context.vocab.reset();
    return {};
  }
  if (!vocab.is_string() || (definition.json_ld_1_0 && !IsIriOrBlankLabel(vocab.string()))) {
    return SyntaxError("invalid vocab mapping", vocab.string());
  }
  Meaning meaning = context.ExpandTermOrReference(vocab.string());
  if (meaning.iri.starts_with('@')) return SyntaxError("invalid vocab mapping", vocab.string());
  context.vocab = std::move(meaning.iri);
  context.vocab_built_in = definition.built_in && meaning.authority != Authority::kCustom;
  return {};
}

Status SetDefaults(const ContextDefinition& definition, ActiveContext& context) {
  if (const json::Value* vocab = definition.Find("@vocab")) {
    RETURN_IF_ERROR(SetVocabulary(*vocab, definition, context));
  }
  if (const json::Value* language = definition.Find("@language")) {
    if (!language->is_null() && !language->is_string()) {
      return Fail(Code::kInvalid, "invalid default language: neither a string nor null");
    }
    context.language = LowerAscii(language->string());
  }
  if (const json::Value* direction = definition.Find("@direction")) {
    if (!direction->is_null() && !IsOneOf(direction->string(), {"ltr", "rtl"})) {
      return SyntaxError("invalid base direction", direction->string());
    }
    context.direction = direction->string();
  }
  return {};
}

class ContextProcessor {
 public:
  ContextProcessor(std::string_view key, Environment& environment)
      : environment_(environment), history_(key) {}

  Result<SharedContext> Apply(SharedContext active, const json::Value& local, Scope scope) {
    if (++nesting_ > kMaxContextNesting) {
      return Fail(Code::kLimitExceeded, "context overflow: contexts nest more than {} deep",
                  kMaxContextNesting);
    }
    const auto items = local.is_array() ? local.elements() : std::span(&local, 1);
    if (!items.empty() && items[0]["@propagate"].is_bool()) {
      scope.propagate = items[0]["@propagate"].is_true();
    }
    for (const json::Value& item : items) {
      ASSIGN_OR_RETURN(active, ApplyItem(active, item, scope));
    }
    --nesting_;
    return active;
  }

  std::vector<ProcessedContext::Input> TakeInputs() { return std::move(inputs_); }

 private:
  Result<SharedContext> ApplyItem(const SharedContext& active, const json::Value& item,
                                  const Scope& scope) {
    RETURN_IF_ERROR(environment_.budget.Spend(active->CopyCost()));
    if (item.is_null()) return Nullify(active, scope);
    if (item.is_string()) return ApplyRemote(active, item.string(), scope);
    if (item.is_object()) return ApplyDefinition(active, item, scope);
    return Fail(Code::kInvalid, "invalid local context: not an object, a URL or null");
  }

  Result<SharedContext> Nullify(const SharedContext& active, const Scope& scope) {
    const auto is_protected = [](const auto& entry) { return entry.second->is_protected; };
    if (!scope.override_protected && std::ranges::any_of(active->terms, is_protected)) {
      return Fail(Code::kInvalid, "invalid context nullification: some terms are protected");
    }
    if (scope.propagate) return environment_.initial;
    return Derive(*environment_.initial, active, scope);
  }

  Result<SharedContext> ApplyRemote(const SharedContext& active, std::string_view reference,
                                    Scope scope) {
    ASSIGN_OR_RETURN(const std::string url, Locate(reference, scope));
    if (std::ranges::find(open_urls_, url) != open_urls_.end()) {
      // A term may well have the context that defines it as its scoped context.
      if (checking_) return active;
      return SyntaxError("recursive context inclusion", url);
    }
    ASSIGN_OR_RETURN(const RemoteContext* remote, Load(url));
    scope.base_url = url;
    scope.built_in = remote->built_in;
    open_urls_.push_back(url);
    Result<SharedContext> result = Apply(active, remote->document["@context"], scope);
    open_urls_.pop_back();
    return result;
  }

  Result<SharedContext> ApplyDefinition(const SharedContext& active, const json::Value& local,
                                        const Scope& scope) {
    RETURN_IF_ERROR(CheckVersionAndFlags(local, environment_.json_ld_1_0));
    ASSIGN_OR_RETURN(const json::Value* imported, Import(local, scope));
    const ContextDefinition definition{.own = local,
                                       .imported = *imported,
                                       .base_url = scope.base_url,
                                       .built_in = scope.built_in && imported->is_null(),
                                       .override_protected = scope.override_protected,
                                       .json_ld_1_0 = environment_.json_ld_1_0};
    std::shared_ptr<ActiveContext> result = Derive(*active, active, scope);
    if (const json::Value* base = definition.Find("@base"); base != nullptr && open_urls_.empty()) {
      RETURN_IF_ERROR(SetBase(*base, *result));
    }
    RETURN_IF_ERROR(SetDefaults(definition, *result));
    RETURN_IF_ERROR(environment_.budget.Spend(result->TextBytes()));
    ASSIGN_OR_RETURN(const auto scoped, DefineTerms(definition, *result, environment_.budget));
    for (const TermDefinition* term : scoped) RETURN_IF_ERROR(CheckScopedContext(result, *term));
    return result;
  }

  // The definition that `local` imports, or a null value.
  Result<const json::Value*> Import(const json::Value& local, const Scope& scope) {
    if (local.Find("@import") == nullptr) return &local["@import"];
    if (!local["@import"].is_string()) {
      return Fail(Code::kInvalid, "invalid @import value: not a string");
    }
    ASSIGN_OR_RETURN(const std::string url, Locate(local["@import"].string(), scope));
    ASSIGN_OR_RETURN(const RemoteContext* remote, Load(url));
    const json::Value& imported = remote->document["@context"];
    if (!imported.is_object()) return SyntaxError("invalid remote context", url);
    if (imported.Find("@import") != nullptr) return SyntaxError("invalid context entry", "@import");
    return &imported;
  }

  // A faulty scoped context is an error even if its term is never used.
  Status CheckScopedContext(const SharedContext& active, const TermDefinition& term) {
    const bool was_checking = std::exchange(checking_, true);
    const Result<SharedContext> trial =
        Apply(active, term.scoped->local,
              {.base_url = term.scoped->base_url, .override_protected = true});
    checking_ = was_checking;
    if (trial.ok()) return {};
    const auto& [code, message] = trial.error();
    if (was_checking || code == Code::kLimitExceeded) return trial.error();
    return Fail(code, "invalid scoped context: {}: {}", Quote(term.term), message);
  }

  // A copy of `model` that is to replace `active`.
  std::shared_ptr<ActiveContext> Derive(const ActiveContext& model, const SharedContext& active,
                                        const Scope& scope) {
    auto derived = std::make_shared<ActiveContext>(model);
    derived->id = history_ = crypto::Sha256(history_);
    if (!scope.propagate) derived->previous = active->previous ? active->previous : active;
    return derived;
  }

  Result<std::string> Locate(std::string_view reference, const Scope& scope) {
    RETURN_IF_ERROR(environment_.budget.Spend(scope.base_url.size() + reference.size()));
    return ResolveIri(scope.base_url, reference);
  }

  Result<const RemoteContext*> Load(const std::string& url) {
    ASSIGN_OR_RETURN(const RemoteContext* remote, environment_.remotes.Get(url));
    // The way to "@context" is a linear search.
    RETURN_IF_ERROR(environment_.budget.Spend(remote->document.object().size() * sizeof(void*)));
    ProcessedContext::Input input{url, remote->digest};
    if (!BuiltInContext(url) && std::ranges::find(inputs_, input) == inputs_.end()) {
      history_ += crypto::Sha256(input.digest);
      inputs_.push_back(std::move(input));
    }
    return remote;
  }

  Environment& environment_;
  // Determines all that has been done so far.
  std::string history_;
  std::vector<ProcessedContext::Input> inputs_;
  std::vector<std::string_view> open_urls_;
  int nesting_ = 0;
  bool checking_ = false;
};

}  // namespace

Result<ProcessedContext> ProcessContext(const ActiveContext& active, const json::Value& local,
                                        const Scope& scope, std::string_view key,
                                        Environment& environment) {
  const size_t spent = environment.budget.spent();
  ContextProcessor processor(key, environment);
  ASSIGN_OR_RETURN(SharedContext context, processor.Apply(active.shared_from_this(), local, scope));
  return ProcessedContext{std::move(context), processor.TakeInputs(),
                          environment.budget.spent() - spent};
}

}  // namespace vtr::jsonld
