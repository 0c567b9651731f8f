#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>
#include <string>
#include <vector>

#include "lib/json/value.h"
#include "lib/jsonld/rdf.h"

namespace vtr::jsonld {

// What became of one value of a JSON-LD document.
struct Trace {
  // For the value of a member: the IRI or keyword ("@id", "@type", "@nest"...) that its key
  // expanded to. Empty if the key was dropped, or is a key of a language, index, id or type map.
  std::string key_iri;
  // Only built-in contexts gave the key that meaning, by a term or by @vocab; or it is a keyword.
  // False for a key that is an absolute or compact IRI.
  bool key_built_in = false;
  // The key is a term for a reverse property: in the quads, this value is the subject.
  bool key_reversed = false;

  // For a string that was read as a term, such as a type: as `key_built_in`, of the string itself.
  bool value_built_in = false;

  // For an object that became a node: that node. Nothing if its id is not an absolute IRI.
  std::optional<Term> node;

  // The quads that state this value, as positions in the dataset:
  //  - a scalar, a type or a nested node: the quad that has it as its object, which is an rdf:first
  //    quad for an item of a list;
  //  - a value object: the same, for the object and for its @value, @type and @language;
  //  - a JSON literal: the same, for the whole value and not for its parts;
  //  - a list (the array, and the @list object if there is one): the quad that leads to its head;
  //  - a node in a graph container: the quad that leads to its graph;
  //  - an @id: the first quad that has the node as its subject or object.
  // There are none for null, other arrays, maps, @index, blank node labels, relative IRIs, and all
  // else that the dataset does not preserve. A node that nothing leads to still has its own quads,
  // so follow a path from the top to know that a value is stated about that path.
  std::vector<size_t> quads;
};

// Traces by the address of the value, so the document must stay where it is.
class Provenance {
 public:
  // An empty trace for a value that was ignored.
  const Trace& Of(const json::Value& value) const {
    static const Trace ignored;
    const auto found = traces_.find(&value);
    return found == traces_.end() ? ignored : found->second;
  }

  // For the processor. The reference lasts until the next call.
  Trace& Record(const json::Value& value) { return traces_[&value]; }

 private:
  absl::flat_hash_map<const json::Value*, Trace> traces_;
};

}  // namespace vtr::jsonld
