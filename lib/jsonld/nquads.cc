#include "lib/jsonld/nquads.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/jsonld/canonicalize.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

class ByteSet {
 public:
  constexpr explicit ByteSet(bool (*contains)(char)) {
    for (size_t byte = 0; byte < members_.size(); ++byte) {
      members_[byte] = contains(static_cast<char>(byte));
    }
  }

  // The position of the first member in `text`, or its size.
  size_t FindIn(std::string_view text) const {
    const auto is_member = [&](char c) { return members_[static_cast<unsigned char>(c)]; };
    return std::find_if(text.begin(), text.end(), is_member) - text.begin();
  }
  bool OccursIn(std::string_view text) const { return FindIn(text) < text.size(); }

 private:
  std::array<bool, 256> members_{};
};

constexpr bool IsAlwaysEscaped(char c) { return c == '\\' || c == '"' || c == '\n' || c == '\r'; }
constexpr bool IsControl(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7F; }
// UTF-16 puts U+E000 to U+FFFF, which start with these bytes, after the supplementary planes.
constexpr bool IsLateInUtf16(char c) { return c == '\xEE' || c == '\xEF'; }

constexpr ByteSet kEscapedInIri(IsForbiddenInIri);
constexpr ByteSet kEscapedInLegacyText(IsAlwaysEscaped);
constexpr ByteSet kEscapedInText([](char c) { return IsAlwaysEscaped(c) || IsControl(c); });
constexpr ByteSet kDisputedInText([](char c) {
  return (IsControl(c) && !IsAlwaysEscaped(c)) || IsLateInUtf16(c);
});
constexpr ByteSet kDisputedInIri([](char c) { return IsForbiddenInIri(c) || IsLateInUtf16(c); });

void AppendEscaped(std::string_view text, const ByteSet& escaped, bool by_letter,
                   std::string& out) {
  constexpr std::string_view kLettered = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  for (size_t plain = escaped.FindIn(text); plain < text.size(); plain = escaped.FindIn(text)) {
    out.append(text.substr(0, plain));
    if (const size_t index = kLettered.find(text[plain]); by_letter && index < kLetters.size()) {
      out += {'\\', kLetters[index]};
    } else {
      out += fmt::format("\\u{:04X}", static_cast<int>(text[plain]));
    }
    text.remove_prefix(plain + 1);
  }
  out.append(text);
}

void AppendIri(std::string_view iri, bool legacy, std::string& out) {
  out += '<';
  if (legacy) {
    out += iri;
  } else {
    AppendEscaped(iri, kEscapedInIri, /*by_letter=*/false, out);
  }
  out += '>';
}

void AppendLiteral(const Term& literal, bool legacy, std::string& out) {
  out += '"';
  AppendEscaped(literal.value, legacy ? kEscapedInLegacyText : kEscapedInText, /*by_letter=*/true,
                out);
  out += '"';
  if (!literal.language.empty()) {
    out.append("@").append(literal.language);
  } else if (!literal.datatype.empty()) {
    AppendIri(literal.datatype, legacy, out.append("^^"));
  }
}

bool IsBeforeInUtf16(std::string_view a, std::string_view b) {
  const auto [in_a, in_b] = std::ranges::mismatch(a, b);
  if (in_a == a.end() || in_b == b.end()) return a.size() < b.size();
  const auto rank = [](char c) { return static_cast<unsigned char>(c) + (IsLateInUtf16(c) << 8); };
  return rank(*in_a) < rank(*in_b);
}

bool IsDisputed(const Term& term) {
  return (term.is_literal() ? kDisputedInText : kDisputedInIri).OccursIn(term.value) ||
         kDisputedInIri.OccursIn(term.datatype) || kDisputedInIri.OccursIn(term.language);
}

}  // namespace

QuadLine::QuadLine(const Quad& quad, bool legacy) : predicate_(&quad.predicate) {
  constexpr size_t kPunctuation = 24;
  text_.reserve(quad.subject.value.size() + quad.predicate.value.size() + quad.object.value.size() +
                quad.object.datatype.size() + quad.graph.value.size() + kPunctuation);
  Append(quad.subject, 's', legacy);
  Append(quad.predicate, 'p', legacy);
  Append(quad.object, 'o', legacy);
  if (!quad.graph.is_default_graph()) Append(quad.graph, 'g', legacy);
  text_ += ".\n";
}

void QuadLine::Append(const Term& term, char position, bool legacy) {
  if (term.is_blank()) {
    text_ += "_:";
    gaps_[gap_count_++] = {text_.size(), position, &term};
  } else if (term.is_literal()) {
    AppendLiteral(term, legacy, text_);
  } else {
    AppendIri(term.value, legacy, text_);
  }
  text_ += ' ';
}

std::string JoinSorted(const std::vector<std::string>& lines, bool legacy) {
  std::vector<std::string_view> sorted(lines.begin(), lines.end());
  std::ranges::sort(sorted);
  if (legacy && !std::ranges::is_sorted(sorted, IsBeforeInUtf16)) {
    std::ranges::sort(sorted, IsBeforeInUtf16);
  }
  size_t size = 0;
  for (const std::string_view line : sorted) size += line.size();
  std::string text;
  text.reserve(size);
  for (const std::string_view line : sorted) text += line;
  return text;
}

bool DependsOnEscaping(const Dataset& dataset) {
  return std::ranges::any_of(dataset, [](const Quad& quad) {
    return IsDisputed(quad.subject) || IsDisputed(quad.predicate) || IsDisputed(quad.object) ||
           IsDisputed(quad.graph);
  });
}

}  // namespace vtr::jsonld
