#pragma once

#include <string_view>

#include "lib/jsonld/context_resolver.h"
#include "lib/jsonld/element.h"
#include "lib/jsonld/object_draft.h"
#include "lib/jsonld/options.h"
#include "lib/jsonld/provenance.h"

namespace vtr::jsonld {

// The Expansion algorithm, for one document. It records in `provenance`, if there is one, what each
// key and term meant.
class Expander {
 public:
  Expander(ContextLoader& loader, const Options& options, Budget& budget, Provenance* provenance)
      : options_(options),
        budget_(budget),
        provenance_(provenance),
        contexts_(loader, options, budget) {}

  // The result points into `document`.
  Result<Elements> Run(const json::Value& document);

 private:
  enum class Role {
    kFree,  // At the top, or in a @graph.
    kValue,
    kReverseMap,
  };

  // Where in the document a value stands.
  struct Place {
    const ActiveContext* context = nullptr;
    std::string_view property;  // The key that it is under, as written.
    Role role = Role::kValue;
    bool in_map = false;
    bool in_list = false;
    // In an object: the context before that of the object's own types.
    const ActiveContext* type_context = nullptr;
  };

  // expander.cc: values, arrays and objects. Each appends its result to `out`.
  Result<Shape> ExpandValue(const json::Value& value, const Place& place, Elements& out);
  Result<Shape> ExpandArray(const json::Value& array, Place place, Elements& out);
  Result<Shape> ExpandObject(const json::Value& object, const Place& place, Elements& out);
  Result<Element> ExpandScalar(const json::Value& scalar, const ActiveContext& context,
                               std::string_view property, const json::Value* source);
  Result<Place> Enter(const json::Value& object, const Place& place);
  Result<const ActiveContext*> ApplyTypes(const json::Value& object, const ActiveContext* context);
  Result<Name> ExpandId(std::string_view text, const ActiveContext& context,
                        const json::Value* source);
  Result<Name> ExpandType(std::string_view text, const ActiveContext& context,
                          const json::Value* source);
  bool IsOmitted(const json::Value& value) const;

  // expander_members.cc: the members of an object.
  Status AddMembers(const json::Value& object, const Place& place, ObjectDraft& draft);
  Status AddKeyword(std::string_view keyword, const json::Member& member, const Place& place,
                    ObjectDraft& draft);
  Status AddTypes(const json::Value& types, const Place& place, ObjectDraft& draft);
  Status AddIncluded(const json::Value& included, const Place& place, Node& node);
  Status AddReversed(const json::Value& map, const Place& place, Node& node);
  Status AddNested(const json::Member& member, Place place, ObjectDraft& draft);
  Status AddProperty(std::string iri, const json::Member& member, const Place& place, Node& node);

  // expander_containers.cc: a property's value, as its term's @container reads it.
  Result<Shape> ExpandContainer(const json::Value& value, const TermDefinition& term,
                                const ActiveContext& context, Elements& out);
  Result<Shape> ExpandContents(const json::Value& value, const TermDefinition& term,
                               const ActiveContext& context, Elements& out);
  Status ExpandLanguageMap(const json::Value& map, const TermDefinition& term,
                           const ActiveContext& context, Elements& out);
  Status ExpandMapEntry(const json::Member& entry, const TermDefinition& term,
                        const ActiveContext& context, Elements& out);
  Status ApplyMapKey(const std::string& key, const TermDefinition& term,
                     const ActiveContext& context, Element& element);

  const Options& options_;
  Budget& budget_;
  Provenance* const provenance_;
  ContextResolver contexts_;
};

}  // namespace vtr::jsonld
