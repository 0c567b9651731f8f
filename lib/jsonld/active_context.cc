#include "lib/jsonld/active_context.h"

#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

Authority AuthorityOf(bool built_in) { return built_in ? Authority::kBuiltIn : Authority::kCustom; }

std::string Concatenate(std::string_view head, std::string_view tail) {
  std::string text;
  text.reserve(head.size() + tail.size());
  text.append(head).append(tail);
  return text;
}

// Nothing if `text` is relative to the vocabulary or the base.
std::optional<Meaning> ExpandUnlessRelative(const ActiveContext& context, std::string_view text) {
  if (LooksLikeKeyword(text)) {
    return Meaning{std::string(IsKeyword(text) ? text : kNullIri), Authority::kBuiltIn};
  }
  const size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0) return std::nullopt;
  const std::string_view prefix = PrefixOf(text);
  if (prefix.empty()) return Meaning{std::string(text)};
  if (const TermDefinition* term = context.Find(prefix);
      term != nullptr && term->prefix && term->iri != kNullIri) {
    return Meaning{Concatenate(term->iri, text.substr(colon + 1)),
                   term->built_in ? Authority::kSelf : Authority::kCustom};
  }
  if (IsAbsoluteIri(text)) return Meaning{std::string(text)};
  return std::nullopt;
}

}  // namespace

std::string_view PrefixOf(std::string_view text) {
  const size_t colon = text.find(':');
  if (colon == std::string_view::npos || IsBlankLabel(text)) return {};
  return text.substr(colon + 1).starts_with("//") ? std::string_view() : text.substr(0, colon);
}

const TermDefinition* ActiveContext::Find(std::string_view term) const {
  const auto found = terms.find(term);
  return found == terms.end() ? nullptr : found->second.get();
}

std::string_view ActiveContext::KeywordOf(std::string_view key) const {
  if (IsKeyword(key)) return key;
  const TermDefinition* term = Find(key);
  return term != nullptr && IsKeyword(term->iri) ? term->iri : std::string_view();
}

Meaning ActiveContext::ExpandTerm(std::string_view text) const {
  if (const TermDefinition* term = Find(text)) {
    return {term->iri, AuthorityOf(term->built_in || text == "@type")};
  }
  if (auto meaning = ExpandUnlessRelative(*this, text)) return *std::move(meaning);
  if (vocab) return {Concatenate(*vocab, text), AuthorityOf(vocab_built_in)};
  return {std::string(text)};
}

Meaning ActiveContext::ExpandReference(std::string_view text) const {
  if (auto meaning = ExpandUnlessRelative(*this, text)) return *std::move(meaning);
  return {ResolveIri(base, text)};
}

Meaning ActiveContext::ExpandTermOrReference(std::string_view text) const {
  return vocab || Find(text) != nullptr ? ExpandTerm(text) : ExpandReference(text);
}

size_t ActiveContext::TextBytes() const {
  return base.size() + (vocab ? vocab->size() : 0) + language.size();
}

size_t ActiveContext::CopyCost() const {
  return sizeof(ActiveContext) + terms.size() * 2 * sizeof(decltype(terms)::value_type) +
         TextBytes();
}

size_t ActiveContext::RetainedBytes() const {
  size_t bytes = CopyCost() + (previous ? previous->RetainedBytes() : 0);
  for (const auto& [name, term] : terms) bytes += term->bytes;
  return bytes;
}

}  // namespace vtr::jsonld
