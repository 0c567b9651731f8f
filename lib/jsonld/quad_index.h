#pragma once

#include <absl/container/flat_hash_set.h>
#include <absl/hash/hash.h>

#include "lib/jsonld/rdf.h"

namespace vtr::jsonld {

// Finds the repeated quads of a dataset, which may grow meanwhile.
class QuadIndex {
 public:
  QuadIndex(const Dataset& dataset, size_t expected)
      : positions_(expected, ByContent{&dataset}, ByContent{&dataset}) {}

  // Adds the quad at `position`, unless an equal one was added: then returns the position of that.
  size_t Add(size_t position) { return *positions_.insert(position).first; }

 private:
  struct ByContent {
    size_t operator()(size_t a) const { return absl::Hash<Quad>()((*dataset)[a]); }
    bool operator()(size_t a, size_t b) const { return (*dataset)[a] == (*dataset)[b]; }

    const Dataset* dataset;
  };

  absl::flat_hash_set<size_t, ByContent, ByContent> positions_;
};

}  // namespace vtr::jsonld
