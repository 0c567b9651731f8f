#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/containers.h"
#include "lib/base/result.h"
#include "lib/http/certificate.h"
#include "sandbox/faults.h"

namespace vtr::sandbox {

// Pages by URL. Any URL can be stored and read in memory; those of the hosts that HostOf names can
// also be served. Safe from any thread, once Serve has returned.
class Web {
 public:
  // Serves HTTPS on loopback, under a throw-away authority whose certificate is written to
  // `ca_file`. Port 0 is any free one. Call it before HostOf, since host names carry the port.
  // The certificate is also good for `other_hosts`, which FETCH_CONNECT_TO can lead here.
  // `host` is the address to bind, and `certificates` are used in place of new ones.
  Status Serve(std::string ca_file, uint16_t port = 0, std::vector<std::string> other_hosts = {},
               std::string host = "127.0.0.1",
               std::optional<http::LocalCertificates> certificates = std::nullopt);
  // Empty, and 0, unless serving.
  const std::string& ca_file() const { return ca_file_; }
  uint16_t port() const { return server_ ? server_->port() : 0; }

  // "NAME.sandbox.localhost", with ":PORT" when serving.
  std::string HostOf(std::string_view name) const;

  void Put(std::string url, std::string body, std::string content_type = "application/json");
  void Remove(std::string_view url);
  // The page's body, whatever the query. Counts no hit and meets no fault.
  std::optional<std::string> Find(std::string_view url) const;

  // Prefixes are of whole URLs, less any query, so "https://HOST/" covers a host.
  Faults& faults() { return faults_; }

  // Requests since the last ResetHits, however they were answered.
  int64_t hits(std::string_view url) const;
  std::map<std::string, int64_t> AllHits() const;
  void ResetHits();

 private:
  struct Page {
    std::string body;
    std::string content_type;
  };

  std::shared_ptr<const Page> Visit(const std::string& url);
  void Handle(const http::Request& request, http::Responder respond);

  mutable std::mutex mutex_;
  StringMap<std::shared_ptr<const Page>> pages_;
  StringMap<int64_t> hits_;
  Faults faults_;
  std::string ca_file_;
  std::optional<Outbox> outbox_;
  std::unique_ptr<http::Server> server_;
};

}  // namespace vtr::sandbox
