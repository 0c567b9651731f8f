#pragma once

#include <string>
#include <string_view>

#include "lib/base/text.h"
#include "lib/jsonld/rdf.h"

namespace vtr::jsonld {

// Reads N-Quads that are known to be well formed.
class NQuadsReader {
 public:
  static Dataset Read(std::string_view text) {
    NQuadsReader reader(text);
    Dataset dataset;
    while (reader.SkipToToken()) {
      Quad quad{reader.ReadTerm(), reader.ReadTerm(), reader.ReadTerm()};
      if (reader.SkipToToken() && !reader.Consume(".")) {
        quad.graph = reader.ReadTerm();
        reader.ReadUntil(".");
        reader.Consume(".");
      }
      dataset.push_back(std::move(quad));
    }
    return dataset;
  }

 private:
  explicit NQuadsReader(std::string_view text) : rest_(text) {}

  Term ReadTerm() {
    SkipToToken();
    if (Consume("<")) return Term::Iri(ReadEscaped(">"));
    if (Consume("_:")) return Term::Blank(ReadUntil(" \t.<"));
    Consume("\"");
    Term literal{Term::Kind::kLiteral, ReadEscaped("\"")};
    if (Consume("@")) literal.language = ReadUntil(" \t.");
    if (Consume("^^<")) literal.datatype = ReadEscaped(">");
    if (literal.datatype == kXsdString) literal.datatype.clear();
    return literal;
  }

  std::string ReadEscaped(std::string_view closer) {
    std::string text;
    while (!Consume(closer)) {
      if (Consume("\\u")) {
        AppendUtf8(std::stoul(Take(4), nullptr, 16), text);
      } else if (Consume("\\U")) {
        AppendUtf8(std::stoul(Take(8), nullptr, 16), text);
      } else if (Consume("\\")) {
        text += "\t\b\n\r\f\"'\\"[std::string_view("tbnrf\"'\\").find(Take(1))];
      } else {
        text += Take(1).at(0);
      }
    }
    return text;
  }

  // False at the end of the text.
  bool SkipToToken() {
    Take(rest_.find_first_not_of(" \t\r\n"));
    if (!Consume("#")) return !rest_.empty();
    ReadUntil("\n");
    return SkipToToken();
  }

  std::string ReadUntil(std::string_view stops) { return Take(rest_.find_first_of(stops)); }

  bool Consume(std::string_view token) {
    return rest_.starts_with(token) && !Take(token.size()).empty();
  }

  std::string Take(size_t count) {
    std::string taken(rest_.substr(0, count));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view rest_;
};

}  // namespace vtr::jsonld
