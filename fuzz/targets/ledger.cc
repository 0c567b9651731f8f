// The Indexer's replies, vpr: URIs, and the records and cells that come back from the database.

#include <cmath>

#include "fuzz/targets/target.h"
#include "lib/base/text.h"
#include "lib/indexer/replies.h"
#include "lib/indexer/reply.h"
#include "lib/indexer/v1_replies.h"
#include "lib/indexer/v4_replies.h"
#include "lib/store/fields.h"
#include "lib/store/record.h"
#include "lib/store/wire.h"
#include "lib/trust/schema.h"
#include "lib/trust/subject.h"

namespace vtr::fuzz {
namespace {

// One row that the database refused would stop its registry for good.
template <typename Row>
void CheckStorable(const Result<Row>& row) {
  if (!row.ok()) return;
  store::VisitFields(*row, []<typename T>(std::string_view name, const T& member) {
    if constexpr (std::same_as<T, std::string>) {
      Ensure(name == "json_schema" || CleanUtf8(member) == member, "a row's text is clean");
    } else if constexpr (std::same_as<T, int64_t>) {
      Ensure(member >= 0, "a row's integers are not negative");
    } else if constexpr (std::same_as<T, double>) {
      Ensure(member >= 0 && member <= 1, "a discount is a fraction");
    } else if constexpr (std::same_as<T, OptionalTime>) {
      Ensure(!member || ParseTime(vtr::FormatTime(*member)) == member, "a row's times read back");
    }
  });
}

void CheckReply(const json::Value& reply) {
  namespace v1 = indexer::v1;
  CheckStorable(v1::ReadTrustRegistry(reply));
  CheckStorable(v1::ReadSchema(reply));
  CheckStorable(v1::ReadPermission(reply));
  CheckStorable(v1::ReadSession(reply, "id"));
  CheckStorable(v1::ReadDirectoryEntry(reply, "did"));
  CheckStorable(v1::ReadDeposit(reply, "account"));
  namespace v4 = indexer::v4;
  CheckStorable(v4::ReadEcosystem(reply));
  CheckStorable(v4::ReadParticipant(reply));
  CheckStorable(v4::ReadCorporation(reply));
  CheckStorable(v4::ReadExchangeRate(reply));
  CheckStorable(v4::ReadSession(reply, "id"));
  CheckStorable(v4::ReadDeposit(reply, "1"));
  const auto schema = v4::ReadSchema(reply);
  CheckStorable(schema);
  Ensure(!schema.ok() || !schema->digest_algorithm.empty(), "a v4 schema demands anchors");
  if (const auto parameters = indexer::ReadParameters(reply); parameters.ok()) {
    for (const ledger::Parameter& parameter : *parameters) {
      Ensure(std::isfinite(parameter.value), "a parameter is a finite number");
    }
  }
  constexpr ledger::Height kHeight = 7;
  if (const auto block = indexer::ReadBlock(reply, kHeight); block.ok()) {
    Ensure(block->next_change.value_or(kHeight + 1) > kHeight, "the next change lies ahead");
    for (const indexer::Change& change : block->changes) {
      Ensure(CleanUtf8(change.key) == change.key, "a changed row can be named");
    }
  }
}

template <typename T>
void CheckRecord(std::string_view input) {
  const Result<T> read = store::FromRecord<T>(input);
  if (!read.ok()) return;
  const std::string written = store::ToRecord(*read);
  const Result<T> again = store::FromRecord<T>(written);
  Ensure(again.ok() && store::ToRecord(*again) == written, "a record reads back");
}

void CheckCell(std::string_view input) {
  OptionalTime time;
  store::Decode(input, time);
  double number = 0;
  store::Decode(input, number);
  Ensure(2 * store::DecodeBytes("\\x" + std::string(input)).size() <= input.size(),
         "a byte takes two digits");
}

void CheckNames(std::string_view input) {
  if (const auto address = trust::ParseSchemaUri(input)) {
    const std::string uri = fmt::format("{}/cs/v1/js/{}", address->registry, address->id);
    Ensure(address->id > 0 && trust::ParseSchemaUri(uri) == address, "a schema's URI reads back");
  }
  const trust::Subject subject = trust::ParseSubject(input);
  const trust::Subject framework =
      trust::ParseSubject(trust::FrameworkSubject(input, subject.trust_registry_id));
  Ensure(framework.name == input && framework.trust_registry_id == subject.trust_registry_id,
         "a subject's key reads back");
}

}  // namespace

void FuzzLedger(std::string_view input) {
  CheckNames(input);
  CheckCell(input);
  const Result<json::Value> reply = indexer::ParseReply(input);
  if (!reply.ok()) return;
  CheckReply(*reply);
  CheckRecord<trust::Assessment>(input);
  CheckRecord<trust::Finding>(input);
  CheckRecord<trust::Rules>(input);
  CheckRecord<std::optional<ledger::Cursor>>(input);
  CheckRecord<std::vector<ledger::GovernanceVersion>>(input);
  CheckRecord<std::vector<trust::Link>>(input);
}

}  // namespace vtr::fuzz
