#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "lib/keri/archive.h"
#include "lib/vvp/passport.h"

namespace vtr::vvp {

enum class Resource { kDossier, kKeyEvents };

// Gets all the URLs at once, and gives a body or an error for each, in their order.
using Fetch =
    std::function<std::vector<Result<std::string>>(Resource, const std::vector<std::string>& urls)>;

// For one dossier, so that it cannot set us on a crowd of hosts.
inline constexpr size_t kMostLogRequests = 96;
// Of the answers that hold new events, each of which has the logs validated again.
inline constexpr size_t kMostMerges = 16;

// Brings a dossier's logs up to date. A dossier shows only the past, since its host can leave a
// revocation out. What any source proves is added to the archive; nothing is taken away.
class Sources {
 public:
  // `aids` are those whose logs matter.
  Sources(keri::Archive& archive, std::vector<std::string> aids, const Policy& policy,
          const Fetch& fetch, std::string oobi_host)
      : archive_(archive),
        aids_(std::move(aids)),
        policy_(policy),
        fetch_(fetch),
        oobi_host_(std::move(oobi_host)) {}

  // Adds a stream, unless it is malformed or contradicts a log. Returns the SAIDs of what it took.
  std::set<std::string> Absorb(std::string_view stream, std::string_view source);
  // Asks the OOBI's host, the configured witnesses, and those that the streams locate: first for
  // the logs of delegators.
  void Consult();

  // Why the log of `aid`, or of one of its delegators, may not be the latest. Empty if they are.
  std::string DoubtOn(const std::string& aid, bool needs_witness);
  // The sources that gave a latest log.
  std::set<std::string> Confirmers() const;

 private:
  void Ask(const std::vector<std::string>& aids, std::string_view path);
  std::set<std::string> HostsOf(const std::string& aid);

  keri::Archive& archive_;
  std::vector<std::string> aids_;
  const Policy& policy_;
  const Fetch& fetch_;
  const std::string oobi_host_;
  size_t requests_ = 0;
  size_t merges_ = 0;
  std::set<std::string> unreachable_;
  std::map<std::string, std::vector<std::string>> witness_urls_;
  std::map<std::string, std::string> confirmations_;
  std::map<std::string, std::string> disputes_;
};

}  // namespace vtr::vvp
