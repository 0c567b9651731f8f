// What a call costs, in Ed25519 verifications.

#include "bench/processor_time.h"
#include "bench/steps.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "tests/telephony/enterprise.h"

namespace vtr::bench {
namespace {

// The median cost of `action` over several rounds. It takes turns with the unit, so that a change
// in the machine's speed falls on both.
double InVerifications(const std::function<void()>& action, size_t times) {
  std::vector<double> ratios(9);
  for (double& ratio : ratios) {
    const absl::Duration spent = ProcessorTimeIn([&] {
      for (size_t i = 0; i < times; ++i) action();
    });
    ratio = absl::FDivDuration(spent / times, TimeSignatureCheck(200));
  }
  std::ranges::sort(ratios);
  return ratios[ratios.size() / 2];
}

// The PASSporT's, and those of each distinct event.
size_t SignaturesIn(const std::vector<std::string>& streams) {
  std::set<std::string> signatures;
  for (const std::string& stream : streams) {
    for (const cesr::Message& message : test::Must(cesr::ParseStream(stream))) {
      for (const auto& each : message.attached.signatures) signatures.insert(each.bytes);
      for (const auto& each : message.attached.witness_signatures) signatures.insert(each.bytes);
    }
  }
  return signatures.size() + 1;
}

void MeasureCall(Report& report, int witnesses, size_t samples) {
  test::Enterprise enterprise(witnesses);
  const vvp::Call call = enterprise.Call();
  const std::string body = json::Write(test::RequestOf(call));
  for (const test::Controller* each :
       {&enterprise.root, &enterprise.organisation, &enterprise.allocator, &enterprise.signer}) {
    enterprise.web[enterprise.oobi_host + "/query?typ=kel&pre=" + each->aid()] = each->log();
  }
  const vvp::Policy policy{.trusted_roots = {enterprise.root.aid()}};
  const acdc::Schemas schemas = test::Must(acdc::Schemas::Load());
  vvp::Evidence cached(policy, schemas, enterprise.Fetcher(), size_t{1} << 24);
  vvp::Evidence uncached(policy, schemas, enterprise.Fetcher(), 0);
  const auto serve = [&](vvp::Evidence& evidence) {
    vvp::Call read = test::Must(vvp::ReadCall(test::Must(json::Parse(body))));
    read.identity = call.identity;
    read.now = call.now;
    const std::string reply = json::Write(ToJson(vvp::Verify(read, evidence)));
    Require(reply.find(R"("overall_status":"VALID")") != std::string::npos, "the call is VALID");
  };

  serve(cached);
  const auto signatures = static_cast<double>(
      SignaturesIn({enterprise.web[enterprise.dossier_url], enterprise.signer.log()}));
  const double cold = InVerifications([&] { serve(uncached); }, 1 + samples / 50);
  report.StartColumn(fmt::format("{} witnesses", witnesses));
  report.Add("Warm call, in verifications", InVerifications([&] { serve(cached); }, samples));
  report.Add("Signatures in the evidence", signatures);
  report.Add("Cold call, in verifications", cold);
  report.Add("Cold call, for each signature", cold / signatures);
}

}  // namespace

void MeasureCalls(Report& report, size_t samples) {
  for (const int witnesses : {0, 3}) MeasureCall(report, witnesses, samples);
}

}  // namespace vtr::bench
