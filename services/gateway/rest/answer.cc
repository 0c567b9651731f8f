#include "services/gateway/rest/answer.h"

#include "lib/base/text.h"
#include "lib/json/write.h"
#include "services/gateway/core/refusals.h"

namespace vtr::gateway::rest {
namespace {

int HttpStatusOf(Code code) {
  switch (code) {
    case Code::kInvalid:
    case Code::kUnsupported:
      return 400;
    case kUnauthenticated:
      return 401;
    case Code::kNotFound:
      return 404;
    case Code::kAhead:
      return 409;
    case Code::kGone:
      return 410;
    case Code::kLimitExceeded:
      return 429;
    case Code::kUnavailable:
      return 503;
    default:
      return 500;
  }
}

std::string AnswerKey(const http::Request& request) {
  std::string key = request.path;
  for (const http::Field& field : request.query) {
    key +=
        fmt::format(" {}:{}{}:{}", field.name.size(), field.name, field.value.size(), field.value);
  }
  return key;
}

Result<Moment> MomentOf(const http::Request& request, Topic topic) {
  const auto at = request.parameter("at");
  ASSIGN_OR_RETURN(Moment moment, at ? ParseMoment(*at) : Moment());
  moment.by_dates = topic == Topic::kPermissions;
  ASSIGN_OR_RETURN(moment.min_height, MinHeightOf(request));
  return moment;
}

http::Response Stamped(http::Response response, Topic topic, const Snapshot& snapshot) {
  if (topic == Topic::kPermissions) {
    response.body.insert(response.body.size() - 1,
                         fmt::format(R"(,"evaluatedAt":"{}","evaluatedAtBlock":{})",
                                     vtr::FormatTime(snapshot.time), snapshot.height));
  }
  return AtBlock(std::move(response), snapshot);
}

}  // namespace

http::Response Refusal(const Error& error) {
  const int status = HttpStatusOf(error.code);
  http::Response response =
      http::ErrorResponse(status, http::ReasonPhrase(status), PublicMessage(error));
  if (status == 429 || status == 503) response.headers.push_back({"Retry-After", "1"});
  if (status == 401) response.headers.push_back({"WWW-Authenticate", R"(Bearer realm="vtr")"});
  return response;
}

http::Response AtBlock(http::Response response, const Snapshot& snapshot) {
  response.headers.push_back({"X-Evaluated-At-Block", std::to_string(snapshot.height)});
  return response;
}

Result<std::optional<ledger::Height>> MinHeightOf(const http::Request& request) {
  auto text = request.parameter("minBlockHeight");
  if (!text) text = request.header("x-min-block-height");
  if (!text) return std::nullopt;
  if (const auto height = ParseInt(*text); height >= 0) return height;
  return Fail(Code::kInvalid, "minBlockHeight must be a block height, not {}", Quote(*text));
}

http::Response JsonResponse(const json::Value& body, int status) {
  return {.status = status, .body = json::Write(body)};
}

void AnswerFromSnapshot(Core& core, const http::Request& request, Topic topic,
                        http::Responder respond, std::function<Result<Answer>(Reader&)> ask) {
  const Result<Moment> moment = MomentOf(request, topic);
  if (!moment.ok()) return respond(Refusal(moment.error()));

  std::string key = AnswerKey(request);
  if (const auto present = PresentSnapshot(core.view());
      present.ok() && moment->is_present() && moment->min_height <= present->height) {
    if (const auto kept = present->view->cache->Find(key, present->revision, present->time)) {
      return respond(
          Stamped(*static_cast<const http::Response*>(kept->value.get()), topic, *present));
    }
  }

  const auto read = [key = std::move(key), ask = std::move(ask), topic, respond](Reader& reader) {
    const Result<Answer> answer = reader.Gather([&] { return ask(reader); });
    const Snapshot& snapshot = reader.snapshot();
    if (const Status sound = reader.Finish(); !sound.ok()) return respond(Refusal(sound.error()));
    if (!answer.ok()) return respond(AtBlock(Refusal(answer.error()), snapshot));
    const auto response =
        std::make_shared<const http::Response>(JsonResponse(answer->body, answer->status));
    if (snapshot.is_present) {
      snapshot.view->cache->Put(key, {snapshot.revision, reader.sources(), response},
                                response->body.size());
    }
    respond(Stamped(*response, topic, snapshot));
  };
  core.Read(*moment, read, [respond](const Error& error) { respond(Refusal(error)); });
}

std::string Parameter(const http::Request& request, std::string_view name) {
  return std::string(request.parameter(name).value_or(""));
}

json::Array Strings(const std::vector<std::string>& strings) {
  return {strings.begin(), strings.end()};
}

void SetIfAny(json::Object& object, std::string name, const std::string& text) {
  if (!text.empty()) object.Append(std::move(name), text);
}

void SetIfAny(json::Object& object, std::string name, OptionalTime time) {
  if (time) object.Append(std::move(name), vtr::FormatTime(*time));
}

}  // namespace vtr::gateway::rest
