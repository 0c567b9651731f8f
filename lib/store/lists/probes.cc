#include "lib/store/lists/probes.h"

#include <algorithm>

namespace vtr::store {
namespace {

std::string HasValue(Statement& statement, const search::Probe::Value& value) {
  // CASE is what keeps the cast from meeting a string.
  constexpr std::string_view kNumber =
      "CASE WHEN json_typeof(v) = 'number' THEN (v #>> '{}')::float8 END";
  Conditions all;
  if (value.contains) {
    all.Add("json_typeof(v) = 'string' AND strpos(v #>> '{{}}', {}) > 0",
            statement.Bind(*value.contains));
  }
  if (value.gte) all.Add("{} <= {}", statement.Bind(*value.gte), kNumber);
  if (value.lte) all.Add("{} >= {}", statement.Bind(*value.lte), kNumber);
  std::string exists =
      fmt::format("EXISTS (SELECT FROM json_array_elements(f.claim_values::json -> {}) v WHERE {})",
                  statement.Bind(value.path), all.sql());
  // Text that JSON writes as it is can be looked for without parsing, which is far quicker.
  const auto is_escaped = [](unsigned char c) { return c < ' ' || c == '"' || c == '\\'; };
  if (!value.contains || std::ranges::any_of(*value.contains, is_escaped)) return exists;
  return fmt::format("strpos(f.claim_values, {}) > 0 AND {}", statement.Bind(*value.contains),
                     exists);
}

// The conditions that an index of `terms` can serve. An address must also pass `has_address`.
Conditions HoldsTerms(Statement& statement, const search::Probe& probe, const std::string& terms,
                      const std::string& has_address) {
  Conditions all;
  if (!probe.all_of.empty()) all.Add("{} @> {}", terms, statement.Bind(probe.all_of));
  for (const auto& choices : probe.any_of) all.Add("{} && {}", terms, statement.Bind(choices));
  if (probe.city && probe.city->phrase.empty()) {
    all.Add("{} @> ARRAY[{}]", terms, statement.Bind(probe.city->term));
  } else if (probe.city) {
    all.Add("({0} @> ARRAY[{1}] OR ({0} @> {2} AND {3}))", terms, statement.Bind(probe.city->term),
            statement.Bind(probe.city->address_terms), has_address);
  }
  return all;
}

}  // namespace

std::string FactsSatisfy(Statement& statement, const search::Probe& probe) {
  const std::string has_address =
      probe.city && !probe.city->phrase.empty()
          ? fmt::format("strpos(f.addresses, {}) > 0", statement.Bind(probe.city->phrase))
          : "";
  Conditions all = HoldsTerms(statement, probe, "f.terms", has_address);
  if (!probe.none_of.empty()) all.Add("NOT f.terms && {}", statement.Bind(probe.none_of));
  for (const search::Probe::Value& value : probe.values) all.Add(HasValue(statement, value));
  return all.sql();
}

std::string ListingMaySatisfy(Statement& statement, const search::Probe& probe) {
  return "(" + HoldsTerms(statement, probe, "l.terms", "true").sql() + ")";
}

bool IsDecidedByListing(const search::Probe& probe) {
  return probe.all_of.size() + probe.any_of.size() == 1 && probe.none_of.empty() &&
         probe.values.empty() && !probe.city;
}

}  // namespace vtr::store
