// Moments and ids as clients write them. Nothing here reads the database.
#include <algorithm>

#include "lib/base/text.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/core/snapshot.h"

namespace vtr::gateway {

Result<Moment> ParseMoment(std::string_view text) {
  if (!text.empty() && std::ranges::all_of(text, IsDigit)) {
    return Moment{.height = ParseInt(text).value_or(std::numeric_limits<ledger::Height>::max())};
  }
  // The "+" of an offset that was not escaped in a URL arrives as a space.
  std::string mended(text);
  std::ranges::replace(mended, ' ', '+');
  if (const OptionalTime time = ParseTime(mended)) return Moment{.time = time};
  return Fail(Code::kInvalid,
              "at must be a block height or a time such as 2026-01-31T12:00:00Z, not {}",
              Quote(text));
}

std::string FormatId(const Snapshot& snapshot, const std::string& registry, int64_t id) {
  return registry == snapshot.primary_registry() ? std::to_string(id)
                                                 : fmt::format("{}/{}", registry, id);
}

Result<search::LedgerId> ParseId(const Snapshot& snapshot, std::string_view text) {
  if (const auto id = ParseInt(text)) return search::LedgerId{snapshot.primary_registry(), *id};
  if (const auto schema = trust::ParseSchemaUri(text))
    return search::LedgerId{schema->registry, schema->id};
  const size_t slash = text.rfind('/');
  const auto id = ParseInt(text.substr(slash + 1));
  if (id && text.starts_with("vpr:"))
    return search::LedgerId{std::string(text.substr(0, slash)), *id};
  return Fail(Code::kInvalid, "{} is not an id such as \"7\" or \"vpr:verana:vna-testnet-1/7\"",
              Quote(text));
}

}  // namespace vtr::gateway
