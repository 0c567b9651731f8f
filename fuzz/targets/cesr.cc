#include "fuzz/targets/target.h"
#include "lib/acdc/graph.h"
#include "lib/cesr/primitive.h"
#include "tests/telephony/controller.h"

namespace vtr::fuzz {

std::vector<std::string> CesrSeeds() {
  test::Controller board("board", {.keys = 2, .threshold = json::Array{"1/2", "1/2"}});
  board.Rotate({.first_seen = absl::UnixEpoch()});
  test::Controller clerk("clerk", {.witnesses = 1, .delegator = &board});
  test::Controller issuer("issuer");
  const test::Issued credential = issuer.Issue("a schema", {{"i", board.aid()}});
  const std::string revocation = issuer.Revoke(credential);
  return {clerk.log() + clerk.WitnessLocation("http://witness.example"),
          issuer.log() + credential.stream + revocation};
}

void FuzzCesr(std::string_view input) {
  if (const auto bytes = cesr::Decode(input, 1)) {
    Ensure(cesr::Encode(input.substr(0, 1), *bytes) == input, "a primitive has one spelling");
  }
  Result<std::vector<cesr::Message>> messages = cesr::ParseStream(input);
  if (!messages.ok()) return;
  Ensure(cesr::LooksLikeStream(input), "a stream looks like one");
  const Result<acdc::Graph> graph = acdc::Graph::Gather(*messages);
  keri::Archive archive;
  if (!graph.ok() || !archive.Add(*std::move(messages)).ok()) return;

  static const std::string kGenuine = [] {
    const std::vector<std::string> seeds = CesrSeeds();
    return seeds[0] + seeds[1];
  }();
  for (const std::string& aid : archive.Identifiers()) {
    const Result<keri::Log>& log = archive.LogOf(aid);
    Ensure(!log.ok() || kGenuine.find(log->events.back().said) != std::string::npos,
           "no event is forged");
  }
  for (const auto& [said, credential] : graph->credentials()) {
    Ensure(!Prove(credential, archive).ok() ||
               kGenuine.find(credential.message.bytes) != std::string::npos,
           "no credential is forged");
  }
}

}  // namespace vtr::fuzz
