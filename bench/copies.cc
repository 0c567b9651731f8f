// A network too large to sign, made from the rows of a smaller one.

#include "bench/steps.h"
#include "lib/base/embedded.h"
#include "lib/store/index.h"

namespace vtr::bench {

std::span<const EmbeddedFile> CopyScripts();

void Multiply(Run& run, int64_t times) {
  using test::Must;
  fmt::print(stderr, "Copying {} services\n", run.dids.size());
  // Neither may hold a lock, nor remember what the tables held.
  for (const Service service : {Service::kIngestor, Service::kGateway}) run.resolver.Kill(service);
  store::Database& database = run.resolver.database();
  Must(database.RunScript("CREATE TEMPORARY TABLE original (did name_text)"));
  Must(database.Run("INSERT INTO original SELECT unnest($1::text[])", {store::ArrayOf(run.dids)}));
  Must(database.Run("SELECT set_config('bench.copies', $1::text, false)",
                    {std::to_string(times - 1)}));
  Must(database.RunScript(std::string(CopyScripts()[0].bytes)));
  Must(database.RunScript("VACUUM"));
  Must(store::AnalyzeIndex(database));

  fmt::print(stderr, "Copied\n");

  const size_t originals = run.dids.size();
  for (int64_t copy = 1; copy < times; ++copy) {
    for (size_t i = 0; i < originals; ++i) {
      std::string did = run.dids[i];
      run.dids.push_back(did.insert(did.find(".sandbox."), fmt::format("-{}", copy)));
    }
  }
  for (const Service service : {Service::kIngestor, Service::kGateway})
    run.resolver.Launch(service);
  run.resolver.TimeBlock();
  const json::Value data =
      run.resolver.Ask("query($did: String) { services(filter: {did: $did}) { totalCount } }",
                       {{"did", run.dids.back()}});
  Require(data["services"]["totalCount"].integer() == 1, "the last copy is listed");
}

}  // namespace vtr::bench
