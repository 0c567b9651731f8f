#pragma once

#include <vector>

#include "lib/graphql/input_rules.h"
#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

// What one operation or fragment refers to, not counting what its fragments do.
struct References {
  struct Spread {
    size_t fragment;  // An index into Document::fragments.
    Location location;
    size_t level;  // How many selection sets are around it.
  };

  std::vector<Spread> spreads;
  std::vector<VariableUse> variables;
  size_t levels = 0;
};

// The rules that look at one definition alone: fields (5.3.1, 5.3.3), type conditions and spreads
// (5.5), variable definitions (5.8.1, 5.8.2) and all of InputRules.
class SelectionRules {
 public:
  SelectionRules(const TypeSystem& system, const Document& document, Review& review)
      : system_(system), document_(document), review_(review), inputs_(system, review) {}

  References Check(const OperationDefinition& operation);
  References Check(const Fragment& fragment);

 private:
  References CheckBody(const Selections& selections, const Type* parent);
  void CheckVariable(const InputValue& variable);
  // `parent` is null below an error, where only the references matter.
  void CheckSelections(const Selections& selections, const Type* parent, size_t level);
  void CheckField(const Selection& field, const Type* parent, size_t level);
  void CheckSpread(const Selection& spread, const Type* parent, size_t level);
  void CheckInlineFragment(const Selection& fragment, const Type* parent, size_t level);
  void CheckPossible(const Type* condition, const Type* parent, Location location);
  // Null unless it names a composite type.
  const Type* CheckCondition(std::string_view name, Location location);

  const TypeSystem& system_;
  const Document& document_;
  Review& review_;
  InputRules inputs_;
  References references_;
};

}  // namespace vtr::graphql
