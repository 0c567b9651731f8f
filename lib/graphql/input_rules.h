#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

struct VariableUse {
  const Literal* variable;
  std::optional<TypeRef> expected;  // Unknown inside a custom scalar, and below an error.
  bool place_has_default = false;
};

// The rules for arguments (5.4), values (5.6) and directives (5.7), which hold in operations and in
// schemas alike. Notes each variable that it meets.
class InputRules {
 public:
  InputRules(const TypeSystem& system, Review& review) : system_(system), review_(review) {}

  // `place` is a value of __DirectiveLocation.
  void CheckDirectives(const Directives& directives, std::string_view place);

  // `owner` is the field or directive. `definitions` is null if that is unknown.
  void CheckArguments(const std::vector<Argument>& given,
                      const std::vector<InputValue>* definitions, std::string_view owner,
                      Location location);

  void CheckValue(const Literal& literal, const TypeRef& type, bool place_has_default = false);

  // Those met since the last call.
  std::vector<VariableUse> TakeUses() { return std::exchange(uses_, {}); }

 private:
  // Arguments and the fields of input objects follow the same three rules under other numbers.
  struct Sections {
    std::string_view noun, known, unique, required;
  };
  static constexpr Sections kArguments{"argument", "5.4.1", "5.4.2", "5.4.2.1"};
  static constexpr Sections kInputFields{"field", "5.6.2", "5.6.3", "5.6.4"};

  void CheckNamedValues(const Sections& sections, const std::vector<Argument>& given,
                        const std::vector<InputValue>* definitions, std::string_view owner,
                        Location location);
  void CheckLeaf(const Literal& literal, const Type& type);
  void CheckUntyped(const Literal& literal);

  const TypeSystem& system_;
  Review& review_;
  std::vector<VariableUse> uses_;
};

}  // namespace vtr::graphql
