#include "sandbox/story/director.h"

#include <algorithm>

#include "lib/base/text.h"
#include "sandbox/story/steps.h"

namespace vtr::sandbox {
namespace {

constexpr StepKind kStepKinds[] = {
    {"account", "name", steps::Account},
    {"host", "name", steps::Host},
    {"ecs", "name", steps::Essentials},
    {"service", "name", steps::Service},
    {"ecosystem", "name", steps::FoundEcosystem},
    {"schema", "name", steps::AddSchema},
    {"vtjsc", "schema", steps::PublishVtjsc},
    {"permit", "to", steps::Permit},
    {"issue", "schema", steps::Issue},
    {"present", "credential", steps::Present},
    {"withdraw", "credential", steps::Withdraw},
    {"revoke", "credential", steps::Revoke},
    {"reinstate", "credential", steps::Reinstate},
    {"anchor", "digest", steps::Anchor},
    {"rotate-keys", "host", steps::RotateKeys},
    {"deactivate", "host", steps::Deactivate},
    {"advance", "by", steps::Advance},
    {"block", "count", steps::Block},
};

// The module whose rows a field of a message names, if it names any.
std::string_view ModuleNamedBy(std::string_view field, const vpr::MessageKind& kind) {
  const auto is = [&](std::string_view name) { return vpr::IsSameName(field, name); };
  if (is("tr_id")) return "tr";
  if (is("schema_id")) return "cs";
  if (std::ranges::any_of(std::array{"validator_perm_id", "issuer_perm_id", "verifier_perm_id",
                                     "agent_perm_id", "wallet_agent_perm_id"},
                          is)) {
    return "perm";
  }
  return is("id") && kind.checks != vpr::MessageKind::kOfSessions ? kind.module : "";
}

bool MakesANumberedRow(const vpr::MessageKind& kind) {
  return (kind.name.starts_with("Create") || kind.name.starts_with("Start")) &&
         kind.checks != vpr::MessageKind::kOfSessions;
}

}  // namespace

std::span<const StepKind> StepKinds() { return kStepKinds; }

const StepKind* FindStepKind(std::string_view name) {
  const auto* const found = std::ranges::find_if(
      kStepKinds, [&](const StepKind& kind) { return vpr::IsSameName(kind.name, name); });
  return found != std::end(kStepKinds) ? found : nullptr;
}

json::Object steps::Advance(Stage& stage, vpr::Fields& fields) {
  const std::string text = fields.Text("by");
  const std::optional<absl::Duration> span = LowerAscii(text) == "now"
                                                 ? std::max(-stage.offset, absl::ZeroDuration())
                                                 : vpr::ParseSpan(text);
  if (!span || stage.offset + *span > *vpr::ParseSpan("100y")) {
    fields.Complain("by", "`now`, or a span such as 90s, 2h or 30d, to at most 100y ahead");
  }
  Finish(fields);
  stage.offset += *span;
  stage.time += *span;
  return {};
}

json::Object steps::Block(Stage& stage, vpr::Fields& fields) {
  const int64_t count = fields.Number("count?", 1, 1'000'000, 1);
  Finish(fields);
  stage.empty_blocks += count - 1;
  return {};
}

Director::Director(Network& network, absl::Time start)
    : stage_{.network = network, .time = start, .offset = start - network.now()},
      last_block_(start) {}

Director::Scene Director::Perform(std::span<const json::Value> steps, absl::Time wall) {
  // Lists are paged by time, so no two blocks share one.
  stage_.time = std::max(wall + stage_.offset, last_block_ + absl::Milliseconds(1));
  Scene scene;
  for (const json::Value& step : steps) {
    stage_.network.SetClock(stage_.time);
    try {
      scene.results.emplace_back(PerformStep(step));
      continue;
    } catch (const Refused& refused) {
      scene.refusal = refused.refusal();
    } catch (const std::invalid_argument& unsignable) {
      scene.refusal = vpr::Refusal{.message = unsignable.what()};
    }
    if (step.object().size() == 1) {
      scene.refusal->message.insert(0, CleanUtf8(step.object().begin()->key.substr(0, 60)) + ": ");
    }
    break;
  }
  stage_.network.SetClock(std::nullopt);
  return scene;
}

Height Director::Seal() {
  last_block_ = stage_.time;
  Ledger& ledger = stage_.network.ledger();
  ledger.SetClockOffset(stage_.offset);
  return ledger.Commit(std::exchange(stage_.empty_blocks, 0), stage_.time);
}

Status Director::Play(const Scenario& scenario) {
  for (size_t i = 0; i < scenario.steps().size(); ++i) {
    const Scene scene = Perform({&scenario.steps()[i], 1}, stage_.network.now());
    if (scene.refusal) return scenario.Blame(i, *scene.refusal);
    Seal();
  }
  Seal();
  return {};
}

json::Object Director::PerformStep(const json::Value& step) {
  if (step.object().size() != 1) {
    Refuse("", "a step is one name and its fields, as in `host: {name: shop}`; indent the fields");
  }
  const auto& [name, given] = *step.object().begin();
  if (const vpr::MessageKind* message = vpr::FindMessageKind(name)) {
    return Submit(*message, given.object());
  }
  const StepKind* kind = FindStepKind(name);
  if (kind == nullptr) {
    std::vector<std::string> names;
    for (const StepKind& each : kStepKinds) names.emplace_back(each.name);
    Refuse("", fmt::format("there is no such step; there are {}, and the registry's messages",
                           Join(names, ", ")));
  }
  const json::Object values =
      given.is_object() ? given.object() : json::Object{{std::string(kind->main_field), given}};
  vpr::Fields fields(values, stage_.time);
  return kind->perform(stage_, fields);
}

json::Object Director::Submit(const vpr::MessageKind& kind, const json::Object& given) {
  vpr::Fields fields(given, stage_.time);
  vpr::Message message = {std::string(kind.name), stage_.AccountIn(fields, "signer")};
  const bool may_be_named = MakesANumberedRow(kind);
  const std::string name = may_be_named ? stage_.NewNameIn(fields, "as?", kind.module) : "";
  for (const auto& [key, value] : given) {
    const auto is = [&key = key](std::string_view other) { return vpr::IsSameName(key, other); };
    if (is("signer") || (may_be_named && is("as"))) continue;
    const std::string field = key + "?";
    const std::string_view module = ModuleNamedBy(key, kind);
    json::Value meant = fields.Any(field);
    // What is no name is for the message to judge, so that its refusal cites the rule.
    const bool is_name =
        IsAlpha(value.string()[0]) && value.string().find(':') == std::string::npos;
    if (is_name && is("did")) meant = stage_.DidIn(fields, field);
    if (is_name && is("account")) meant = stage_.AccountIn(fields, field);
    if (is_name && !module.empty()) meant = stage_.IdIn(fields, field, module);
    message.fields.Append(key, std::move(meant));
  }
  Finish(fields);
  const int64_t id = stage_.network.ledger().Send(message, stage_.time);
  if (id == 0) return {};
  stage_.Name(kind.module, name, id);
  return {{"id", id}};
}

}  // namespace vtr::sandbox
