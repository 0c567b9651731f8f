#include "lib/jsonld/canonicalize.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <optional>
#include <span>

#include "lib/base/containers.h"
#include "lib/base/effort.h"
#include "lib/base/encoding.h"
#include "lib/jsonld/nquads.h"
#include "lib/jsonld/quad_index.h"

namespace vtr::jsonld {
namespace {

// Telling alike nodes apart can take factorial time. A step is about one short hash.
constexpr size_t kBaseSteps = 200'000;
constexpr size_t kStepsPerQuad = 8;
constexpr size_t kBytesPerStep = 128;
constexpr int kMaxPathDepth = 256;

// Numbers blank nodes in the order in which they are issued.
class LabelIssuer {
 public:
  explicit LabelIssuer(std::string_view prefix) : prefix_(prefix) {}

  void Resize(size_t nodes) { numbers_.resize(nodes); }
  bool Has(size_t node) const { return numbers_[node].has_value(); }
  std::string Label(size_t node) const { return prefix_ + std::to_string(*numbers_[node]); }
  size_t size() const { return issued_.size(); }

  void Issue(size_t node) {
    if (Has(node)) return;
    numbers_[node] = issued_.size();
    issued_.push_back(node);
  }

  // Takes back all labels but the first `kept`, and returns their nodes in order.
  std::vector<size_t> Rewind(size_t kept) {
    std::vector<size_t> nodes(issued_.begin() + kept, issued_.end());
    for (const size_t node : nodes) numbers_[node].reset();
    issued_.resize(kept);
    return nodes;
  }

 private:
  std::string prefix_;
  std::vector<std::optional<size_t>> numbers_;
  std::vector<size_t> issued_;
};

// RDFC-1.0, section 4. Where it copies the temporary issuer, this rewinds a single one.
class Canonicalizer {
 public:
  Canonicalizer(const Dataset& dataset, const CanonicalizeOptions& options)
      : options_(options), steps_left_(kBaseSteps + kStepsPerQuad * dataset.size()) {
    QuadIndex index(dataset, dataset.size());
    lines_.reserve(dataset.size());
    for (size_t i = 0; i < dataset.size(); ++i) {
      if (index.Add(i) == i) AddLine(dataset[i]);
    }
    canonical_.Resize(nodes_.size());
    temporary_.Resize(nodes_.size());
  }

  Canonicalizer(const Canonicalizer&) = delete;
  ~Canonicalizer() { EffortMeter::Note(steps_taken_, kBaseSteps / 1000, kBaseSteps); }

  Status LabelNodes() {
    if (nodes_.size() == 1) {
      canonical_.Issue(0);
      return {};
    }
    std::map<std::string_view, std::vector<size_t>> by_hash;
    for (size_t node = 0; node < nodes_.size(); ++node) {
      nodes_[node].hash = HashFirstDegree(node);
      by_hash[nodes_[node].hash].push_back(node);
    }
    for (const auto& [hash, alike] : by_hash) {
      if (alike.size() == 1) canonical_.Issue(alike[0]);
    }
    for (const auto& [hash, alike] : by_hash) RETURN_IF_ERROR(LabelAlike(alike));
    return {};
  }

  std::string Write() const {
    std::vector<std::string> lines;
    lines.reserve(lines_.size());
    for (const QuadLine& line : lines_) {
      lines.push_back(line.Fill([&](size_t node) { return canonical_.Label(node); }));
    }
    return JoinSorted(lines, options_.legacy_escaping);
  }

  std::map<std::string, std::string> Labels() const {
    std::map<std::string, std::string> labels;
    for (const auto& [label, node] : numbers_) labels.emplace(label, canonical_.Label(node));
    return labels;
  }

 private:
  struct BlankNode {
    std::vector<size_t> lines;
    std::string hash;  // Of the first degree.
  };

  // A hash or a path, and the nodes that were issued temporary labels on the way to it.
  struct Attempt {
    std::string text;
    std::vector<size_t> issued;
  };

  void AddLine(const Quad& quad) {
    const size_t position = lines_.size();
    for (QuadLine::Gap& gap : lines_.emplace_back(quad, options_.legacy_escaping).gaps()) {
      gap.node = numbers_.try_emplace(gap.term->value, nodes_.size()).first->second;
      if (gap.node == nodes_.size()) nodes_.emplace_back();
      std::vector<size_t>& lines = nodes_[gap.node].lines;
      if (lines.empty() || lines.back() != position) lines.push_back(position);
    }
  }

  std::string HashFirstDegree(size_t node) const {
    std::vector<std::string> lines;
    lines.reserve(nodes_[node].lines.size());
    for (const size_t line : nodes_[node].lines) {
      lines.push_back(lines_[line].Fill([&](size_t other) { return other == node ? "a" : "z"; }));
    }
    return HexHash(JoinSorted(lines, options_.legacy_escaping));
  }

  // Labels nodes that have the same first-degree hash.
  Status LabelAlike(const std::vector<size_t>& alike) {
    std::vector<Attempt> attempts;
    for (const size_t node : alike) {
      if (canonical_.Has(node)) continue;
      temporary_.Issue(node);
      ASSIGN_OR_RETURN(std::string hash, HashNthDegree(node, 0));
      attempts.push_back({std::move(hash), temporary_.Rewind(0)});
    }
    std::ranges::stable_sort(attempts, {}, &Attempt::text);
    for (const Attempt& attempt : attempts) {
      for (const size_t node : attempt.issued) canonical_.Issue(node);
    }
    return {};
  }

  Result<std::string> HashNthDegree(size_t node, int depth) {
    if (depth > kMaxPathDepth) return TooMuchWork();
    std::map<std::string, std::vector<size_t>> neighbours;
    for (const size_t line : nodes_[node].lines) {
      RETURN_IF_ERROR(Spend(1 + lines_[line].predicate().value.size() / kBytesPerStep));
      for (const QuadLine::Gap& gap : lines_[line].gaps()) {
        if (gap.node != node) neighbours[HashRelated(lines_[line], gap)].push_back(gap.node);
      }
    }
    std::string data;
    for (auto& [hash, alike] : neighbours) {
      ASSIGN_OR_RETURN(const std::string path, ChoosePath(alike, depth));
      data.append(hash).append(path);
    }
    return HexHash(data);
  }

  std::string HashRelated(const QuadLine& line, const QuadLine::Gap& gap) const {
    std::string input(1, gap.position);
    if (gap.position != 'g') input.append("<").append(line.predicate().value).append(">");
    const bool labelled = canonical_.Has(gap.node) || temporary_.Has(gap.node);
    return HexHash(input.append(labelled ? IssuedLabel(gap.node) : nodes_[gap.node].hash));
  }

  // The least path over all orders of `alike`. Its labels stay issued.
  Result<std::string> ChoosePath(std::vector<size_t>& alike, int depth) {
    const size_t kept = temporary_.size();
    Attempt best;
    std::ranges::sort(alike);
    do {
      RETURN_IF_ERROR(Spend(alike.size()));
      ASSIGN_OR_RETURN(std::string path, FollowPath(alike, best.text, depth));
      std::vector<size_t> issued = temporary_.Rewind(kept);
      if (best.text.empty() || path < best.text) best = {std::move(path), std::move(issued)};
    } while (std::ranges::next_permutation(alike).found);
    for (const size_t node : best.issued) temporary_.Issue(node);
    return std::move(best.text);
  }

  // Stops short once the path is past `best`.
  Result<std::string> FollowPath(std::span<const size_t> order, std::string_view best, int depth) {
    std::string path;
    std::vector<size_t> unvisited;
    for (const size_t node : order) {
      if (!canonical_.Has(node) && !temporary_.Has(node)) {
        temporary_.Issue(node);
        unvisited.push_back(node);
      }
      path += IssuedLabel(node);
    }
    for (const size_t node : unvisited) {
      if (!best.empty() && path > best) break;
      ASSIGN_OR_RETURN(const std::string hash, HashNthDegree(node, depth + 1));
      path.append(IssuedLabel(node)).append("<").append(hash).append(">");
    }
    return path;
  }

  std::string IssuedLabel(size_t node) const {
    return "_:" + (canonical_.Has(node) ? canonical_ : temporary_).Label(node);
  }

  std::string HexHash(std::string_view text) const {
    return HexEncode(crypto::Hash(options_.hash, text));
  }

  Status Spend(size_t steps) {
    if (steps > steps_left_) return TooMuchWork();
    steps_left_ -= steps;
    steps_taken_ += steps;
    return {};
  }

  static Error TooMuchWork() {
    return Fail(Code::kLimitExceeded,
                "canonicalisation takes too much work: too many blank nodes are alike");
  }

  const CanonicalizeOptions options_;
  size_t steps_left_;
  size_t steps_taken_ = 0;
  std::vector<QuadLine> lines_;
  std::vector<BlankNode> nodes_;
  // Each blank node's position in `nodes_`, by its label in the input.
  absl::flat_hash_map<std::string_view, size_t, StringHash, std::equal_to<>> numbers_;
  LabelIssuer canonical_{"c14n"};
  LabelIssuer temporary_{"b"};
};

}  // namespace

Result<std::string> Canonicalize(const Dataset& dataset, const CanonicalizeOptions& options) {
  Canonicalizer canonicalizer(dataset, options);
  RETURN_IF_ERROR(canonicalizer.LabelNodes());
  return canonicalizer.Write();
}

Result<std::map<std::string, std::string>> CanonicalLabels(const Dataset& dataset,
                                                           const CanonicalizeOptions& options) {
  Canonicalizer canonicalizer(dataset, options);
  RETURN_IF_ERROR(canonicalizer.LabelNodes());
  return canonicalizer.Labels();
}

}  // namespace vtr::jsonld
