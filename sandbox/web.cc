#include "sandbox/web.h"

#include <utility>

#include "lib/base/encoding.h"
#include "lib/base/file.h"
#include "lib/crypto/digest.h"

namespace vtr::sandbox {
namespace {

// Every name under .localhost means loopback, with no DNS.
constexpr std::string_view kDomain = "sandbox.localhost";

}  // namespace

Status Web::Serve(std::string ca_file, uint16_t port, std::vector<std::string> other_hosts,
                  std::string host, std::optional<http::LocalCertificates> certificates) {
  if (server_) return Fail(Code::kInvalid, "the sandbox's web is already being served");
  std::vector<std::string> names = std::move(other_hosts);
  names.push_back(fmt::format("*.{}", kDomain));
  if (!certificates) {
    ASSIGN_OR_RETURN(certificates, http::MakeLocalCertificates(names));
  }
  RETURN_IF_ERROR(WriteFile(ca_file, certificates->authority));
  outbox_.emplace();
  // A client on a busy machine must not be taken for a slow one.
  const http::ServerLimits patient{.request_timeout = absl::Minutes(10),
                                   .header_timeout = absl::Minutes(10)};
  ASSIGN_OR_RETURN(
      server_,
      http::Server::Start(
          {.host = std::move(host), .port = port, .tls = certificates->server, .limits = patient},
          [this](const http::Request& request, http::Responder respond) {
            Handle(request, std::move(respond));
          }));
  ca_file_ = std::move(ca_file);
  return {};
}

std::string Web::HostOf(std::string_view name) const {
  if (!server_) return fmt::format("{}.{}", name, kDomain);
  return fmt::format("{}.{}:{}", name, kDomain, server_->port());
}

void Web::Put(std::string url, std::string body, std::string content_type) {
  body.shrink_to_fit();  // A benchmark holds hundreds of thousands of pages.
  auto page = std::make_shared<const Page>(Page{std::move(body), std::move(content_type)});
  const std::lock_guard lock(mutex_);
  pages_.insert_or_assign(std::move(url), std::move(page));
}

void Web::Remove(std::string_view url) {
  const std::lock_guard lock(mutex_);
  pages_.erase(url);
}

std::optional<std::string> Web::Find(std::string_view url) const {
  const std::lock_guard lock(mutex_);
  const auto found = pages_.find(url.substr(0, url.find('?')));
  return found == pages_.end() ? std::nullopt : std::optional(found->second->body);
}

int64_t Web::hits(std::string_view url) const {
  const std::lock_guard lock(mutex_);
  const auto found = hits_.find(url);
  return found == hits_.end() ? 0 : found->second;
}

std::map<std::string, int64_t> Web::AllHits() const {
  const std::lock_guard lock(mutex_);
  return {hits_.begin(), hits_.end()};
}

void Web::ResetHits() {
  const std::lock_guard lock(mutex_);
  hits_.clear();
}

std::shared_ptr<const Web::Page> Web::Visit(const std::string& url) {
  const std::lock_guard lock(mutex_);
  ++hits_[url];
  const auto found = pages_.find(url);
  return found == pages_.end() ? nullptr : found->second;
}

void Web::Handle(const http::Request& request, http::Responder respond) {
  const std::string url =
      fmt::format("https://{}{}", request.header("Host").value_or(""), request.path);
  http::Response response = {.status = 404, .content_type = ""};
  if (const auto page = Visit(url)) {
    const std::string tag = fmt::format("\"{}\"", Base64UrlEncode(crypto::Sha256(page->body)));
    const bool unchanged = request.header("If-None-Match") == tag;
    response = {.status = unchanged ? 304 : 200,
                .content_type = page->content_type,
                .headers = {{"ETag", tag}},
                .body = unchanged ? "" : page->body};
  }
  outbox_->Send(faults_.Take(url), std::move(response), std::move(respond));
}

}  // namespace vtr::sandbox
