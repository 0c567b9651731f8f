#include "lib/jsonld/define_terms.h"

#include <algorithm>
#include <array>
#include <utility>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

// How long a chain of terms may be, each defined by way of the next.
constexpr int kMaxTermChain = 64;

size_t BytesOf(const json::Value& value) {
  size_t bytes = sizeof(json::Member) + value.string().size();
  for (const json::Value& item : value.array()) bytes += BytesOf(item);
  for (const auto& [key, item] : value.object()) bytes += key.size() + BytesOf(item);
  return bytes;
}

size_t BytesOf(const TermDefinition& term) {
  return sizeof(term) + term.term.size() + term.iri.size() + term.type.size() + term.index.size() +
         term.nest.size() + (term.language ? term.language->size() : 0) +
         (term.scoped ? BytesOf(term.scoped->local) + term.scoped->base_url.size() : 0);
}

std::optional<Container> ParseContainer(const json::Value& value, bool json_ld_1_0) {
  using Flag = std::pair<std::string_view, bool Container::*>;
  static constexpr std::array<Flag, 7> kFlags = {{{"@graph", &Container::graph},
                                                  {"@id", &Container::id},
                                                  {"@index", &Container::index},
                                                  {"@language", &Container::language},
                                                  {"@list", &Container::list},
                                                  {"@set", &Container::set},
                                                  {"@type", &Container::type}}};
  Container container;
  for (const json::Value& keyword : value.elements()) {
    const auto* flag = std::ranges::find(kFlags, keyword.string(), &Flag::first);
    if (flag == kFlags.end() || std::exchange(container.*flag->second, true)) return std::nullopt;
  }
  const auto [graph, id, index, language, list, set, type] = container;
  if (json_ld_1_0 && (value.is_array() || graph || id || type)) return std::nullopt;
  if (id + index + language + list + type > 1) return std::nullopt;
  if ((list && set) || (graph && (language || list || type))) return std::nullopt;
  return container;
}

// All that may be said of the keyword @type is that it is a set, and protected.
bool IsTypeSetting(const json::Value& value) {
  return !value.object().empty() && std::ranges::all_of(value.object(), [](const auto& member) {
    return member.key == "@protected" ||
           (member.key == "@container" && member.value.string() == "@set");
  });
}

// Such a definition is for a later version of JSON-LD, and is skipped.
bool MapsToReservedWord(const json::Value& value) {
  const std::string& id = value.is_string() ? value.string() : value["@id"].string();
  return (LooksLikeKeyword(id) && !IsKeyword(id)) || LooksLikeKeyword(value["@reverse"].string());
}

bool LooksLikeIri(std::string_view term) {
  const size_t colon = term.find(':', 1);
  return (colon != std::string_view::npos && colon + 1 < term.size()) ||
         term.find('/') != std::string_view::npos;
}

bool HasColonOrSlash(std::string_view term) {
  return term.find_first_of(":/") != std::string_view::npos;
}

bool MeanTheSame(const TermDefinition& a, const TermDefinition& b) {
  return static_cast<const Mapping&>(a) == b && a.scoped.has_value() == b.scoped.has_value() &&
         (!a.scoped || a.scoped->digest == b.scoped->digest);
}

// Reads @container, and @index, which refines it.
Status ReadContainer(const json::Value& value, bool json_ld_1_0, TermDefinition& term) {
  const std::optional<Container> container = ParseContainer(value["@container"], json_ld_1_0);
  if (!container) return SyntaxError("invalid container mapping", term.term);
  term.container = *container;
  if (term.reverse && *container != Container{.index = container->index, .set = container->set}) {
    return SyntaxError("invalid reverse property", term.term);
  }
  if (container->type) {
    if (term.type.empty()) term.type = "@id";
    if (!IsOneOf(term.type, {"@id", "@vocab"})) {
      return SyntaxError("invalid type mapping", term.term);
    }
  }
  if (const json::Value* index = value.Find("@index")) {
    term.index = index->string();
    if (!container->index || term.index.empty() || term.index.starts_with('@')) {
      return SyntaxError("invalid term definition", term.term);
    }
  }
  return {};
}

Status ReadLanguageAndDirection(const json::Value& value, TermDefinition& term) {
  if (value.Find("@type") != nullptr) return {};
  if (const json::Value* language = value.Find("@language")) {
    if (!language->is_null() && !language->is_string()) {
      return SyntaxError("invalid language mapping", term.term);
    }
    term.language = LowerAscii(language->string());
  }
  if (const json::Value* direction = value.Find("@direction")) {
    if (!direction->is_null() && !IsOneOf(direction->string(), {"ltr", "rtl"})) {
      return SyntaxError("invalid base direction", term.term);
    }
    term.direction = direction->string();
  }
  return {};
}

Status ReadFlags(const json::Value& value, TermDefinition& term) {
  if (const json::Value* is_protected = value.Find("@protected")) {
    if (!is_protected->is_bool()) return SyntaxError("invalid @protected value", term.term);
    term.is_protected = is_protected->is_true();
  }
  if (const json::Value* nest = value.Find("@nest")) {
    term.nest = nest->string();
    if (!nest->is_string() || (IsKeyword(term.nest) && term.nest != "@nest")) {
      return SyntaxError("invalid @nest value", term.term);
    }
  }
  if (const json::Value* prefix = value.Find("@prefix")) {
    if (!prefix->is_bool()) return SyntaxError("invalid @prefix value", term.term);
    term.prefix = prefix->is_true();
    if (HasColonOrSlash(term.term) || (term.prefix && IsKeyword(term.iri))) {
      return SyntaxError("invalid term definition", term.term);
    }
  }
  return {};
}

class TermDefiner {
 public:
  TermDefiner(const ContextDefinition& source, ActiveContext& context, Budget& budget)
      : source_(source), context_(context), budget_(budget) {
    const json::Value* protect = source.Find("@protected");
    protect_ = protect != nullptr && protect->is_true();
  }

  Result<std::vector<const TermDefinition*>> Run() && {
    std::vector<std::string_view> names;
    for (const json::Value* part : {&source_.own, &source_.imported}) {
      for (const auto& [key, value] : part->object()) {
        RETURN_IF_ERROR(budget_.Spend(sizeof(json::Member) + key.size() + value.string().size()));
        if (IsOneOf(key, {"@base", "@direction", "@import", "@language", "@propagate", "@protected",
                          "@version", "@vocab"})) {
          continue;
        }
        if (entries_.try_emplace(key, Entry{&value}).second) names.push_back(key);
      }
    }
    for (const std::string_view name : names) RETURN_IF_ERROR(DefineIfLocal(name));
    return std::move(scoped_);
  }

 private:
  enum class State { kWaiting, kUnderWay, kDone };
  struct Entry {
    const json::Value* value;
    State state = State::kWaiting;
  };

  Status DefineIfLocal(std::string_view name) {
    const auto found = entries_.find(name);
    if (found == entries_.end() || found->second.state == State::kDone) return {};
    Entry& entry = found->second;
    if (entry.state == State::kUnderWay) return SyntaxError("cyclic IRI mapping", name);
    if (++chain_ > kMaxTermChain) {
      return Fail(Code::kLimitExceeded, "the term {} ends a chain of more than {} definitions",
                  Quote(name), kMaxTermChain);
    }
    entry.state = State::kUnderWay;
    RETURN_IF_ERROR(Define(name, *entry.value));
    entry.state = State::kDone;
    --chain_;
    return {};
  }

  Status Define(std::string_view name, const json::Value& value) {
    RETURN_IF_ERROR(CheckShape(name, value));
    if (name != "@type" && (LooksLikeKeyword(name) || MapsToReservedWord(value))) {
      return budget_.Spend(BytesOf(value));
    }
    std::shared_ptr<const TermDefinition> previous;
    if (auto removed = context_.terms.extract(name)) previous = std::move(removed.mapped());

    ASSIGN_OR_RETURN(std::shared_ptr<const TermDefinition> term, Read(name, value));
    if (previous && previous->is_protected && !source_.override_protected) {
      if (!MeanTheSame(*previous, *term)) return SyntaxError("protected term redefinition", name);
      term = std::move(previous);
    } else if (term->scoped) {
      scoped_.push_back(term.get());
    }
    context_.terms.emplace(term->term, term);
    return {};
  }

  Status CheckShape(std::string_view name, const json::Value& value) const {
    if (IsKeyword(name) && (name != "@type" || source_.json_ld_1_0 || !IsTypeSetting(value))) {
      return SyntaxError("keyword redefinition", name);
    }
    const auto is_known = [&](const json::Member& member) {
      return IsOneOf(member.key, {"@id", "@type", "@container", "@language", "@reverse"}) ||
             (!source_.json_ld_1_0 && IsOneOf(member.key, {"@context", "@direction", "@index",
                                                           "@nest", "@prefix", "@protected"}));
    };
    if (name.empty() || !(value.is_null() || value.is_string() || value.is_object()) ||
        !std::ranges::all_of(value.object(), is_known)) {
      return SyntaxError("invalid term definition", name);
    }
    return {};
  }

  Result<std::shared_ptr<const TermDefinition>> Read(std::string_view name,
                                                     const json::Value& value) {
    auto term = std::make_shared<TermDefinition>();
    term->term = name;
    term->is_protected = protect_;
    RETURN_IF_ERROR(ReadType(value, *term));
    ASSIGN_OR_RETURN(Meaning meaning, ReadIri(value, *term));
    term->iri = std::move(meaning.iri);
    term->built_in = source_.built_in && meaning.authority != Authority::kCustom;
    RETURN_IF_ERROR(ReadContainer(value, source_.json_ld_1_0, *term));
    RETURN_IF_ERROR(ReadLanguageAndDirection(value, *term));
    RETURN_IF_ERROR(ReadFlags(value, *term));
    if (const json::Value* local = value.Find("@context")) {
      term->scoped = {*local, std::string(source_.base_url), source_.built_in,
                      crypto::Sha256(json::Canonicalize(*local))};
    }
    term->bytes = BytesOf(*term);
    RETURN_IF_ERROR(budget_.Spend(term->bytes));
    return term;
  }

  Status ReadType(const json::Value& value, TermDefinition& term) {
    const json::Value* type = value.Find("@type");
    if (type == nullptr) return {};
    if (!type->is_string()) return SyntaxError("invalid type mapping", term.term);
    ASSIGN_OR_RETURN(Meaning meaning, ExpandTerm(type->string()));
    term.type = std::move(meaning.iri);
    if (IsOneOf(term.type, {"@id", "@vocab"}) || IsAbsoluteIri(term.type)) return {};
    if (IsOneOf(term.type, {"@json", "@none"}) && !source_.json_ld_1_0) return {};
    return SyntaxError("invalid type mapping", term.term);
  }

  Result<Meaning> ReadIri(const json::Value& value, TermDefinition& term) {
    if (value.Find("@reverse") != nullptr) {
      term.reverse = true;
      return ReadReverseIri(term.term, value);
    }
    const json::Value* id = value.is_object() ? value.Find("@id") : &value;
    if (id == nullptr || id->string() == term.term) return DeriveIri(term.term);
    if (id->is_null()) return Meaning{std::string(kNullIri)};
    ASSIGN_OR_RETURN(Meaning meaning, ReadExplicitIri(term.term, *id));
    term.prefix = value.is_string() && !HasColonOrSlash(term.term) &&
                  (IsBlankLabel(meaning.iri) ||
                   std::string_view(":/?#[]@").find(meaning.iri.back()) != std::string_view::npos);
    return meaning;
  }

  Result<Meaning> ReadReverseIri(std::string_view name, const json::Value& value) {
    if (value.Find("@id") != nullptr || value.Find("@nest") != nullptr) {
      return SyntaxError("invalid reverse property", name);
    }
    if (!value["@reverse"].is_string()) return SyntaxError("invalid IRI mapping", name);
    ASSIGN_OR_RETURN(Meaning meaning, ExpandTerm(value["@reverse"].string()));
    if (!IsIriOrBlankLabel(meaning.iri)) return SyntaxError("invalid IRI mapping", name);
    return meaning;
  }

  Result<Meaning> ReadExplicitIri(std::string_view name, const json::Value& id) {
    if (!id.is_string()) return SyntaxError("invalid IRI mapping", name);
    ASSIGN_OR_RETURN(Meaning meaning, ExpandTerm(id.string()));
    if (!IsKeyword(meaning.iri) && !IsIriOrBlankLabel(meaning.iri)) {
      return SyntaxError("invalid IRI mapping", name);
    }
    if (meaning.iri == "@context") return SyntaxError("invalid keyword alias", name);
    // A term that reads as an IRI may not stand for another.
    if (LooksLikeIri(name) && !source_.json_ld_1_0) {
      entries_.at(name).state = State::kDone;
      ASSIGN_OR_RETURN(const Meaning literal, ExpandTerm(name));
      if (literal.iri != meaning.iri) return SyntaxError("invalid IRI mapping", name);
    }
    return meaning;
  }

  // The IRI of a term that does not give one.
  Result<Meaning> DeriveIri(const std::string& name) {
    if (name.find(':', 1) != std::string::npos) {
      const std::string_view prefix = PrefixOf(name);
      if (prefix.empty()) return Meaning{name};
      RETURN_IF_ERROR(DefineIfLocal(prefix));
      const TermDefinition* term = context_.Find(prefix);
      if (term == nullptr) return Meaning{name};
      return Meaning{term->iri + name.substr(prefix.size() + 1),
                     term->built_in ? Authority::kSelf : Authority::kCustom};
    }
    if (name != "@type" && !context_.vocab) return SyntaxError("invalid IRI mapping", name);
    return context_.ExpandTerm(name);
  }

  // First defines the terms of this context that `text` relies on.
  Result<Meaning> ExpandTerm(std::string_view text) {
    if (!LooksLikeKeyword(text)) {
      RETURN_IF_ERROR(DefineIfLocal(text));
      const std::string_view prefix = PrefixOf(text);
      if (!prefix.empty() && context_.Find(text) == nullptr) RETURN_IF_ERROR(DefineIfLocal(prefix));
    }
    RETURN_IF_ERROR(budget_.Spend(text.size()));
    return context_.ExpandTerm(text);
  }

  const ContextDefinition& source_;
  ActiveContext& context_;
  Budget& budget_;
  bool protect_ = false;
  int chain_ = 0;
  absl::flat_hash_map<std::string_view, Entry, StringHash, std::equal_to<>> entries_;
  std::vector<const TermDefinition*> scoped_;
};

}  // namespace

const json::Value* ContextDefinition::Find(std::string_view key) const {
  const json::Value* found = own.Find(key);
  return found != nullptr ? found : imported.Find(key);
}

Result<std::vector<const TermDefinition*>> DefineTerms(const ContextDefinition& definition,
                                                       ActiveContext& context, Budget& budget) {
  return TermDefiner(definition, context, budget).Run();
}

}  // namespace vtr::jsonld
