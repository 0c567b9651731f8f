#include "tests/chaos/reader.h"

#include <algorithm>

#include "lib/base/stop.h"

namespace vtr::test {
namespace {

constexpr size_t kHeightsRemembered = 8;
constexpr absl::Duration kPauseBetweenQuestions = absl::Milliseconds(15);

// Whether the gateway declined in a way that it may. The past may have been pruned.
bool IsFairRefusal(const Reply& reply, bool about_the_past) {
  if (reply.status == 0 || reply.status == 503) return true;
  if (reply.status == 410) return about_the_past;
  const json::Array& errors = reply.body["errors"].array();
  return !errors.empty() && std::ranges::all_of(errors, [&](const json::Value& error) {
    const json::Value& code = error["extensions"]["code"];
    return code == "UNAVAILABLE" || (about_the_past && code == "GONE");
  });
}

}  // namespace

Reader::Reader(Node& gateway, const Witnesses& witnesses)
    : gateway_(gateway),
      witnesses_(witnesses),
      thread_([this](const std::stop_token& stop) { Read(stop); }) {}

void Reader::Read(const std::stop_token& stop) {
  const std::vector<Question> questions = QuestionsAbout(witnesses_);
  for (;; ++passes_) {
    for (const Question& question : questions) {
      if (!Sleep(kPauseBetweenQuestions, stop)) return;
      Status status = Ask(question, std::nullopt);
      if (status.ok() && passes_ % 4 == 3 && !heights_.empty()) status = Ask(question, heights_[0]);
      if (status.ok()) continue;
      ADD_FAILURE() << vtr::FormatTime(Now()) << " " << gateway_.name << ", " << question.name
                    << ": " << status.error().message;
      return;
    }
  }
}

Status Reader::Ask(const Question& question, std::optional<ledger::Height> past) {
  const Reply reply = question.ask(gateway_.api, past);
  if (IsFairRefusal(reply, past.has_value())) return {};
  const auto height = past ? past : ParseInt(reply.header("X-Evaluated-At-Block"));
  if (!height || (reply.status != 200 && reply.status != 404) || reply.body.Find("errors")) {
    return Fail(Code::kInternal, "it answered {}: {}", reply.status, json::Write(reply.body));
  }
  if (!past) RETURN_IF_ERROR(NoteHeight(*height));

  const json::Value gist = question.gist(reply);
  const json::Value truth = question.truth(witnesses_.At(*height));
  if (gist != truth) {
    return Fail(Code::kInternal, "half a block was seen: at the {} height {} it gave {}, not {}",
                past ? "past" : "present", *height, json::Write(gist), json::Write(truth));
  }
  ++answers_;
  return {};
}

Status Reader::NoteHeight(ledger::Height height) {
  if (!heights_.empty() && height < heights_.back()) {
    return Fail(Code::kInternal, "a committed block was lost: the height went from {} to {}",
                heights_.back(), height);
  }
  if (heights_.empty() || height > heights_.back()) heights_.push_back(height);
  if (heights_.size() > kHeightsRemembered) heights_.pop_front();
  return {};
}

}  // namespace vtr::test
