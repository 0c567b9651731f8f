#include "lib/http/internal/route.h"

#include <algorithm>

#include "lib/base/text.h"

namespace vtr::http {
namespace {

// False for what is plainly not on the Internet, and for an address in any of its many spellings.
bool IsInternetName(std::string_view host) {
  if (host.ends_with('.')) host.remove_suffix(1);
  const std::vector<std::string_view> labels = Split(host, '.');
  const std::string_view top = labels.back();
  constexpr std::string_view kInside[] = {"localhost", "localdomain", "local", "internal", "arpa"};
  return labels.size() > 1 && !ParseAddress(host) && !top.empty() && IsAlpha(top.front()) &&
         std::ranges::count(kInside, top) == 0;
}

}  // namespace

bool MayDial(const Address& address, const ClientOptions& options) {
  return !options.guard_addresses || IsPublic(address) ||
         std::ranges::any_of(options.allow_cidrs,
                             [&](const Cidr& range) { return range.Contains(address); });
}

Route ChooseRoute(const Job& job, const ClientOptions& options, const std::optional<Proxy>& proxy) {
  if (!proxy || !proxy->Carries(job.url.host)) return Route::kDirect;
  if (!options.guard_addresses || !job.checked.empty()) return Route::kTunnel;
  return options.proxy_resolves && IsInternetName(job.url.host) ? Route::kTunnel : Route::kLookUp;
}

}  // namespace vtr::http
