// Runs docs/sandbox-tutorial.md, command by command.

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <gmock/gmock.h>

#include <list>

#include "tests/harness/port.h"
#include "tests/harness/program.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

struct Exchange {
  std::string command;
  // Lines that its output must hold, in which "…" stands for any text.
  std::vector<std::string> shown;
};

std::vector<Exchange> ExchangesIn(const std::string& page) {
  std::vector<Exchange> exchanges;
  bool is_console = false;
  for (const std::string_view line : Split(page, '\n')) {
    if (line.starts_with("```")) {
      is_console = line == "```console";
    } else if (is_console && line.starts_with("$ ")) {
      exchanges.push_back({std::string(line.substr(2))});
    } else if (is_console && exchanges.back().command.ends_with('\\')) {
      exchanges.back().command += fmt::format("\n{}", line);
    } else if (is_console) {
      exchanges.back().shown.emplace_back(Trim(line));
    }
  }
  return exchanges;
}

bool Shows(const std::string& output, const Exchange& exchange) {
  size_t at = 0;
  for (const std::string& line : exchange.shown) {
    for (const absl::string_view piece : absl::StrSplit(line, "…")) {
      at = output.find(std::string(piece), at);
      if (at == std::string::npos) return false;
    }
  }
  return true;
}

TEST(TutorialTest, LeadsFromAnEmptyNetworkToATrustedServiceAndItsRevocation) {
  const Scratch home;
  const ReservedPort web;
  const ReservedPort indexer;
  const ReservedPort gateway;
  const Environment environment = {{"PORT", gateway.number()},
                                   {"GRPC_PORT", "0"},
                                   {"FETCH_TIMEOUT", "10m"},
                                   {"VTR_SANDBOX", indexer.url()},
                                   {"DATA_DIR", home.Path("data")}};
  const std::string page = absl::StrReplaceAll(
      Must(ReadFile(VTR_SOURCE_DIR "/docs/sandbox-tutorial.md")),
      {{"8443", web.number()},
       {"3001", indexer.number()},
       {"$ export DATA_DIR=", "$ true "},
       {"--scenario",
        fmt::format("--web-port {} --indexer-port {} --scenario", web.number(), indexer.number())},
       {"$ vtr ", "$ exec " VTR_PROGRAM " "}});

  std::list<Transcript> outputs;
  std::list<Program> servers;
  std::string verdicts;
  for (const Exchange& exchange : ExchangesIn(page)) {
    std::string command = exchange.command;
    SCOPED_TRACE(command);
    if (command.ends_with(" &")) {
      command.resize(command.size() - 2);
      servers.emplace_back(std::vector<std::string>{"sh", "-c", command}, environment,
                           outputs.emplace_back());
      ASSERT_TRUE(Eventually([&] {
        servers.back().CheckRunning();
        return Shows(outputs.back().text(), exchange);
      }));
      continue;
    }
    // A reader types more slowly than a resolver follows.
    const bool is_question = command.find(" sandbox tx ") == std::string::npos;
    std::string output;
    int exit_code = 0;
    Eventually([&] {
      const Transcript transcript;
      exit_code = Program({"sh", "-c", command}, environment, transcript).Wait();
      output = transcript.text();
      return !is_question || Shows(output, exchange);
    });
    ASSERT_TRUE(Shows(output, exchange)) << output;
    if (!is_question) {
      ASSERT_EQ(exit_code, output.find("[MOD-") == std::string::npos ? 0 : 1) << output;
    }
    if (is_question && command.find(" did:") != std::string::npos) {
      verdicts += output.substr(0, output.find(' ') + 1);
    }
  }
  EXPECT_EQ(verdicts, "UNTRUSTED TRUSTED UNTRUSTED ");
  for (Program& server : servers) EXPECT_EQ(server.Stop(), 0);
}

}  // namespace
}  // namespace vtr::test
