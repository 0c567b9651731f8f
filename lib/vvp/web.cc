#include "lib/vvp/web.h"

#include "lib/base/mailbox.h"
#include "lib/config/http_options.h"

namespace vtr::vvp {
namespace {

Result<std::string> BodyOf(Result<http::ClientResponse> reply) {
  RETURN_IF_ERROR(reply);
  if (reply->status / 100 == 2) return std::move(reply->body);
  return Fail(Code::kNotFound, "the answer was HTTP {}", reply->status);
}

std::vector<Result<std::string>> FetchAll(http::Client& client,
                                          const std::vector<std::string>& urls,
                                          absl::Duration timeout, const std::stop_token& stop) {
  const auto arrivals = std::make_shared<Mailbox<std::pair<size_t, Result<std::string>>>>();
  const absl::Time deadline = Now() + timeout;
  for (size_t i = 0; i < urls.size(); ++i) {
    client.Fetch(
        {.url = urls[i],
         .headers = {{"Accept", "application/json+cesr, application/cesr, application/json"}},
         .timeout = timeout,
         .deadline = deadline,
         .max_bytes = cesr::kLargestStream},
        [arrivals, i](Result<http::ClientResponse> reply) {
          arrivals->Post({i, BodyOf(std::move(reply))});
        });
  }
  std::vector<Result<std::string>> answers(urls.size(),
                                           Error{Code::kUnavailable, "we are stopping"});
  for (size_t left = urls.size(); left > 0 && !stop.stop_requested();) {
    for (auto& [index, answer] : arrivals->Take(timeout, stop)) {
      answers[index] = std::move(answer);
      --left;
    }
  }
  return answers;
}

}  // namespace

Result<Fetch> FetchFromWeb(const config::Settings& settings, std::stop_token stop) {
  ASSIGN_OR_RETURN(http::ClientOptions options, config::ClientOptionsOf(settings));
  ASSIGN_OR_RETURN(const std::shared_ptr<http::Client> secure, http::Client::Create(options));
  options.https_only = false;
  ASSIGN_OR_RETURN(const std::shared_ptr<http::Client> plain, http::Client::Create(options));
  return [secure, plain, timeout = settings.calls.fetch_timeout, stop = std::move(stop)](
             Resource resource, const std::vector<std::string>& urls) {
    return FetchAll(resource == Resource::kDossier ? *secure : *plain, urls, timeout, stop);
  };
}

}  // namespace vtr::vvp
