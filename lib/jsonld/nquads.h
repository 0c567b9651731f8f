#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/jsonld/rdf.h"

// Writes N-Quads. For `legacy`, see CanonicalizeOptions::legacy_escaping.
namespace vtr::jsonld {

// A quad's line, written once and then given any labels for its blank nodes.
class QuadLine {
 public:
  struct Gap {
    size_t offset;
    char position;  // 's', 'p', 'o' or 'g'.
    const Term* term;
    size_t node = 0;  // For the caller to number the blank node.
  };

  QuadLine(const Quad& quad, bool legacy);

  std::span<Gap> gaps() { return {gaps_.data(), gap_count_}; }
  std::span<const Gap> gaps() const { return {gaps_.data(), gap_count_}; }
  const Term& predicate() const { return *predicate_; }

  // The line, with `label(node)` in each gap.
  std::string Fill(const auto& label) const {
    constexpr size_t kUsualLabelSize = 8;
    std::string line;
    line.reserve(text_.size() + gap_count_ * kUsualLabelSize);
    size_t done = 0;
    for (const Gap& gap : gaps()) {
      line.append(text_, done, gap.offset - done).append(label(gap.node));
      done = gap.offset;
    }
    line.append(text_, done);
    return line;
  }

 private:
  void Append(const Term& term, char position, bool legacy);

  std::string text_;
  const Term* predicate_;
  std::array<Gap, 4> gaps_{};
  size_t gap_count_ = 0;
};

// The lines as one text, in code point order or, if `legacy`, in JavaScript's.
std::string JoinSorted(const std::vector<std::string>& lines, bool legacy);

}  // namespace vtr::jsonld
