#include "services/gateway/core/failures.h"

#include <algorithm>

#include "lib/base/text.h"
#include "services/gateway/core/cursor.h"
#include "services/gateway/core/resolve.h"

namespace vtr::gateway {
namespace {

constexpr std::string_view kFailureList = "failures";

// In the order of trust::Link::Kind.
constexpr std::string_view kResourceKinds[] = {
    "DID_DOCUMENT", "WITNESSES",       "PRESENTATION",        "SCHEMA_CREDENTIAL",
    "STATUS_LIST",  "JSON_LD_CONTEXT", "GOVERNANCE_DOCUMENT", "CREDENTIAL_DEFINITIONS"};

Status CheckFailureFilter(const store::FailureFilter& filter) {
  return filter.did ? RequireDid("did", *filter.did) : Status();
}

}  // namespace

Result<Page<store::FailingResource>> ListFailures(Reader& reader,
                                                  const store::FailureFilter& filter,
                                                  const PageRequest& page) {
  RETURN_IF_ERROR(CheckFailureFilter(filter));
  ASSIGN_OR_RETURN(const store::Window window, WindowOf(page, kFailureList));
  ASSIGN_OR_RETURN(auto failures, store::ListFailures(reader.scope(), filter, window));
  std::vector<store::Position> positions;
  StringMap<store::FailingResource*> by_url;
  for (store::FailingResource& failure : failures) {
    positions.push_back({failure.url});
    by_url[failure.url] = &failure;
  }

  auto found = PageOfWindow(reader.snapshot(), page, kFailureList, std::move(positions));
  Page<store::FailingResource> filled{.has_next = found.has_next,
                                      .has_previous = found.has_previous};
  for (auto& edge : found.edges) {
    filled.edges.push_back({std::move(edge.cursor), std::move(*by_url.at(edge.node[0]))});
  }
  return filled;
}

Result<int64_t> CountFailures(Reader& reader, const store::FailureFilter& filter) {
  RETURN_IF_ERROR(CheckFailureFilter(filter));
  return store::CountFailures(reader.scope(), filter);
}

std::string_view Name(trust::Link::Kind kind) { return kResourceKinds[static_cast<int>(kind)]; }

Result<trust::Link::Kind> ParseResourceKind(std::string_view name) {
  const auto* found = std::ranges::find(kResourceKinds, name);
  if (found != std::end(kResourceKinds)) {
    return static_cast<trust::Link::Kind>(found - std::begin(kResourceKinds));
  }
  const std::vector<std::string> names(std::begin(kResourceKinds), std::end(kResourceKinds));
  return Fail(Code::kInvalid, "kind must be one of {}, not {}", Join(names, ", "), Quote(name));
}

}  // namespace vtr::gateway
