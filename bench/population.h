#pragma once

#include <map>
#include <string>
#include <vector>

#include "bench/vocabulary.h"
#include "sandbox/network.h"

namespace vtr::bench {

// The word in the description of every second service.
inline constexpr const char* kCommonWord = "online";

// Fills a network with Verifiable Services, all really signed, each on a host of its own.
//
// One registrar vouches for every second service, and three others for most of the rest. A tenth
// are delegated by one of ten platforms. A third also hold credentials of a trade, and the first of
// each trade is an answer to one of the example searches in docs/graphql.md.
class Population {
 public:
  // Adds the ecosystems and the issuers.
  explicit Population(sandbox::Network& network);

  // Commits a block now and then, as a chain would have grown.
  void Grow(size_t count);
  // Stages one more, which the largest registrar does not vouch for.
  sandbox::Actor& AddNewcomer();
  // Gives it another name in a new Service credential, and stages the news.
  void Rename(sandbox::Actor& actor, const std::string& name);

  // Those of Grow. The even ones rest on the largest registrar.
  const std::vector<sandbox::Actor*>& services() const { return services_; }
  sandbox::Actor& largest_registrar() { return *registrars_[0]; }

 private:
  struct Scheme {
    sandbox::Schema schema;
    sandbox::Actor* issuer;
  };

  sandbox::Actor& AddFounder(const std::string& host, const std::string& name);
  void AddScheme(const char* title, const sandbox::Ecosystem& ecosystem);
  sandbox::Actor& AddMember(size_t number, bool under_largest);
  void DescribeOperator(const Town& town, bool is_person, sandbox::ServiceOptions& options);
  json::Object ClaimsOfTrade(std::string_view title, bool is_example);

  sandbox::Network& network_;
  Vocabulary words_{1};
  std::vector<sandbox::Actor*> registrars_;
  std::vector<sandbox::Actor*> platforms_;
  std::map<std::string, Scheme> schemes_;
  std::vector<sandbox::Actor*> services_;
  size_t members_ = 0;
};

}  // namespace vtr::bench
