#pragma once

#include <absl/container/flat_hash_map.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lib/base/containers.h"
#include "lib/json/value.h"

namespace vtr::jsonld {

// A context that is part of a term's definition, and applies where the term is used.
struct ScopedContext {
  json::Value local;
  std::string base_url;  // Of the document that it was written in.
  bool built_in = false;
  std::string digest;  // Of `local`.
};

// The keywords of a term's @container.
struct Container {
  bool graph = false;
  bool id = false;
  bool index = false;
  bool language = false;
  bool list = false;
  bool set = false;
  bool type = false;

  bool operator==(const Container&) const = default;
};

// What a term does to the keys and values that use it.
struct Mapping {
  std::string iri;   // Or a keyword, a blank node label or kNullIri.
  std::string type;  // Empty if values are not coerced.
  Container container;
  std::string index;  // The property that the keys of an index map are values of, if any.
  std::string nest;
  // These override the context's defaults; an empty string, with none.
  std::optional<std::string> language;
  std::optional<std::string> direction;
  bool reverse = false;
  bool prefix = false;

  bool operator==(const Mapping&) const = default;
};

struct TermDefinition : Mapping {
  std::string term;
  std::optional<ScopedContext> scoped;
  bool is_protected = false;
  // Written in a built-in context, and its IRI owes nothing to any other.
  bool built_in = false;
  size_t bytes = 0;  // Roughly, in memory.
};

// Who chose what a string means.
enum class Authority {
  kSelf,     // It is an IRI, perhaps shortened with a built-in prefix.
  kBuiltIn,  // It is a keyword, or a built-in context defines it.
  kCustom,   // Another context has a say.
};

struct Meaning {
  std::string iri;  // Or a keyword, a blank node label, a relative IRI or kNullIri.
  Authority authority = Authority::kSelf;
};

// The terms and defaults in force at some place in a document. Once built it never changes, and is
// shared between documents and threads.
struct ActiveContext : std::enable_shared_from_this<ActiveContext> {
  // Null if the term is not defined.
  const TermDefinition* Find(std::string_view term) const;
  // The keyword that `key` is, or is an alias of; else empty.
  std::string_view KeywordOf(std::string_view key) const;

  // IRI Expansion: of a key or an IRI in a context; of an @id; and of a type.
  Meaning ExpandTerm(std::string_view text) const;
  Meaning ExpandReference(std::string_view text) const;
  Meaning ExpandTermOrReference(std::string_view text) const;

  // The bytes of the defaults, those that a copy allocates, and those that this keeps alive.
  size_t TextBytes() const;
  size_t CopyCost() const;
  size_t RetainedBytes() const;

  // A hash of all that went into this context: equal ids mean equal contexts.
  std::string id;
  // Each key points into its definition.
  absl::flat_hash_map<std::string_view, std::shared_ptr<const TermDefinition>, StringHash,
                      std::equal_to<>>
      terms;
  std::string base;
  std::optional<std::string> vocab;
  bool vocab_built_in = false;
  std::string language;
  std::string direction;
  // What nested nodes go back to, if this context does not propagate.
  std::shared_ptr<const ActiveContext> previous;
};

// The "prefix" of "prefix:suffix"; empty for a blank node label, "scheme://..." or a plain term.
std::string_view PrefixOf(std::string_view text);

}  // namespace vtr::jsonld
