#include "sandbox/story/scenario.h"

#include "lib/base/embedded.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

namespace vtr::sandbox {

std::span<const EmbeddedFile> BuiltInScenarios();

Result<Scenario> Scenario::Parse(std::string name, std::string_view bytes) {
  Scenario scenario;
  std::string storage;
  scenario.text_ = DecodeText(bytes, storage);
  Result<Yaml> yaml = ParseYaml(scenario.text_);
  if (!yaml.ok()) return Fail(Code::kInvalid, "{}:{}", name, yaml.error().message);

  vpr::Fields fields(yaml->value.object(), Now());
  fields.Time("start?");
  if (!fields.Any("steps").is_array()) fields.Complain("steps", "a list");
  if (const vpr::Check read = fields.Finish(); !read.ok()) {
    return Fail(Code::kInvalid, "{}:{}: {}", name, yaml->LineOf("/" + read.error().field),
                read.error().message);
  }
  for (json::Member& member : yaml->value.mutable_object()) member.key = LowerAscii(member.key);
  scenario.name_ = std::move(name);
  scenario.yaml_ = *std::move(yaml);
  return scenario;
}

Result<Scenario> Scenario::Load(const std::string& path) {
  for (const EmbeddedFile& file : BuiltInScenarios()) {
    if (file.name == path) return Parse(path, file.bytes);
  }
  const Result<std::string> bytes = ReadFile(path, kLargestScenario);
  if (!bytes.ok()) return Error{Code::kInvalid, bytes.error().message};
  return Parse(path, *bytes);
}

absl::Time Scenario::StartAt(absl::Time now) const {
  return vpr::Fields(yaml_.value.object(), now).Time("start?").value_or(now);
}

Error Scenario::Blame(size_t step, const vpr::Refusal& refusal) const {
  const json::Object& members = steps().at(step).object();
  const std::string path = fmt::format("/steps/{}/{}/{}", step,
                                       members.empty() ? "" : members.begin()->key, refusal.field);
  return Fail(Code::kInvalid, "{}:{}: {}", name_, yaml_.LineOf(path), Describe(refusal));
}

std::string Describe(const vpr::Refusal& refusal) {
  return refusal.rule.empty() ? refusal.message
                              : fmt::format("{} [{}]", refusal.message, refusal.rule);
}

}  // namespace vtr::sandbox
