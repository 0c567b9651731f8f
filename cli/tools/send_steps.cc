#include "cli/tools/server.h"
#include "cli/tools/tools.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "sandbox/story/scenario.h"
#include "sandbox/story/steps.h"

namespace vtr::tools {
namespace {

// Text, unless it is a YAML list or mapping, or names a file.
Result<json::Value> FieldValue(std::string_view name, std::string_view text) {
  if (text.starts_with('@')) {
    const auto bytes = ReadFile(std::string(text.substr(1)), sandbox::kLargestScenario);
    if (!bytes.ok()) return Error{Code::kInvalid, bytes.error().message};
    std::string storage;
    return DecodeText(*bytes, storage);
  }
  if (!text.starts_with('{') && !text.starts_with('[')) return text;
  const Result<sandbox::Yaml> yaml = sandbox::ParseYaml(text);
  if (!yaml.ok()) return Fail(Code::kInvalid, "{}, line {}", name, yaml.error().message);
  return yaml->value;
}

Result<json::Value> StepIn(const std::vector<std::string>& words) {
  const sandbox::StepKind* kind = sandbox::FindStepKind(words[0]);
  json::Object fields;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string_view word = words[i];
    const size_t mark = word.find('=');
    if (mark == word.npos && (i > 1 || kind == nullptr)) {
      return Fail(Code::kInvalid, "{} must be FIELD=VALUE", Quote(word));
    }
    const std::string_view name = mark == word.npos ? kind->main_field : word.substr(0, mark);
    if (fields.Find(name) != nullptr) return Fail(Code::kInvalid, "{} is given twice", Quote(name));
    ASSIGN_OR_RETURN(json::Value value, FieldValue(name, word.substr(mark + 1)));
    if (!IsUtf8(value.string())) return Fail(Code::kInvalid, "{} is not UTF-8", Quote(name));
    fields.Set(name, std::move(value));
  }
  return json::Object{{words[0], std::move(fields)}};
}

void ListSteps(const Console& console) {
  console.Line("Steps:");
  for (const sandbox::StepKind& kind : sandbox::StepKinds())
    console.Line(fmt::format("  {}", kind.name));
  console.Line("Messages:");
  for (const auto& kind : sandbox::vpr::MessageKinds()) {
    console.Line(fmt::format("  {:<17}{}", kind.requirement, kind.name));
  }
}

class Sender {
 public:
  Sender(const Call& call, std::string url, std::unique_ptr<http::Client> client)
      : call_(call), url_(std::move(url)), client_(std::move(client)) {}

  // Prints what it made. A refusal is an answer.
  Result<std::optional<sandbox::vpr::Refusal>> Send(const json::Value& step) const {
    const auto reply = client_->Get({.url = url_ + "/sandbox/v1/steps",
                                     .headers = {{"Content-Type", "application/json"}},
                                     .timeout = absl::Minutes(1),
                                     .body = json::Write(json::Array{step})});
    if (!reply.ok()) {
      return Fail(Code::kUnavailable,
                  "no answer from {}: {}. Start `vtr sandbox`, or name one with --server", url_,
                  reply.error().message);
    }
    const Result<json::Value> parsed = json::Parse(reply->body, {.depth = 128});
    const json::Value body = parsed.ok() ? *parsed : json::Value();
    if (!body["results"].is_array()) {
      const std::string& why = body["message"].string();
      return Fail(Code::kUnavailable, "{} answered {}: {}", url_, reply->status,
                  why.empty() ? "it is no sandbox, or is still starting" : why);
    }
    if (call_.console.wants_json()) call_.console.Json(body);
    if (reply->status != 200) {
      return sandbox::vpr::Refusal{body["rule"].string(), body["message"].string(),
                                   body["field"].string()};
    }
    if (!call_.console.wants_json()) Print(step, body);
    return std::nullopt;
  }

 private:
  void Print(const json::Value& step, const json::Value& receipt) const {
    call_.console.Line(fmt::format("{}: block {}, {}", Inert(step.object().begin()->key),
                                   Inert(Show(receipt["height"])), Inert(Show(receipt["time"]))));
    for (const json::Value& result : receipt["results"].array()) {
      for (const auto& [name, value] : result.object()) call_.console.Field(name, Show(value));
    }
  }

  const Call& call_;
  const std::string url_;
  const std::unique_ptr<http::Client> client_;
};

Answer TellRefusal(const Console& console, const std::string& message) {
  if (!console.wants_json()) Complain(console, {Code::kInvalid, message});
  return Answer::kNo;
}

Result<Answer> SendScenario(const Call& call, const Sender& sender) {
  ASSIGN_OR_RETURN(const auto scenario, sandbox::Scenario::Load(call.options.file));
  if (scenario.has_start()) {
    return Fail(Code::kInvalid, "{} has a start, which only `vtr sandbox --scenario` can give it",
                scenario.name());
  }
  for (size_t i = 0; i < scenario.steps().size(); ++i) {
    ASSIGN_OR_RETURN(const auto refusal, sender.Send(scenario.steps()[i]));
    if (refusal) return TellRefusal(call.console, scenario.Blame(i, *refusal).message);
  }
  return Answer::kYes;
}

}  // namespace

Result<Answer> SendSteps(const Call& call) {
  const Options& options = call.options;
  if (options.words.empty() && options.file.empty()) {
    ListSteps(call.console);
    return Answer::kYes;
  }
  if (!options.words.empty() && !options.file.empty()) {
    return Fail(Code::kInvalid, "give a step or --file, not both");
  }
  ASSIGN_OR_RETURN(const Server server, Server::At(options.sandbox, call.settings, call.stop));
  ASSIGN_OR_RETURN(auto client,
                   http::Client::Create({.https_only = false, .guard_addresses = false}));
  const Sender sender(call, server.url(), std::move(client));
  if (!options.file.empty()) return SendScenario(call, sender);
  ASSIGN_OR_RETURN(const json::Value step, StepIn(options.words));
  ASSIGN_OR_RETURN(const auto refusal, sender.Send(step));
  return refusal ? TellRefusal(call.console, sandbox::Describe(*refusal)) : Answer::kYes;
}

}  // namespace vtr::tools
