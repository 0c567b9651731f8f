#pragma once

#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/graphql/coerce.h"
#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

// The fields that share one response key. Never empty.
using FieldGroup = std::vector<const Selection*>;

// CollectFields (section 6.3.2), for a document whose fragments and directives are valid.
class Collector {
 public:
  Collector(const TypeSystem& system, const Document& document, const Coercion& variables,
            const Type& object, Review& review)
      : system_(system),
        document_(document),
        variables_(variables),
        object_(object),
        review_(review) {}

  // Adds those that apply to the object type. Fails if @skip or @include has a variable that is
  // null or has no value. Stops early once the review is closed.
  Status Add(const Selections& selections);

  // In the order of the response.
  const std::vector<FieldGroup>& groups() const { return groups_; }

 private:
  Status AddOne(const Selection& selection);
  Result<bool> IsIncluded(const Selection& selection) const;
  bool Applies(std::string_view condition) const;

  const TypeSystem& system_;
  const Document& document_;
  const Coercion& variables_;
  const Type& object_;
  Review& review_;
  NameSet spread_;
  NameMap<size_t> group_index_;
  std::vector<FieldGroup> groups_;
};

}  // namespace vtr::graphql
