#include "tests/deploy/commands.h"

namespace vtr::test {

Outcome RunToEnd(std::vector<std::string> argv, const Environment& environment) {
  const Transcript output;
  const int code = Program(std::move(argv), environment, output).Wait();
  return {code, output.text()};
}

std::string OutputOf(std::vector<std::string> argv, const Environment& environment) {
  const std::string command = Join(argv, " ");
  const Outcome outcome = RunToEnd(std::move(argv), environment);
  if (outcome.code != 0) throw std::runtime_error(command + " failed: " + outcome.output);
  return outcome.output;
}

// The environment may hold any name, but a settings file may not.
Result<config::Settings> LoadStrictly(const Environment& environment) {
  json::Object names;
  for (const auto& [name, value] : environment) names.Set(name, "");
  const Scratch folder;
  RETURN_IF_ERROR(WriteFile(folder.Path("names.json"), json::Write(names)));
  return config::LoadSettings(environment, folder.Path("names.json"));
}

std::string ReplaceAll(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace vtr::test
