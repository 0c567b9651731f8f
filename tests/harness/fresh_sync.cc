#include "tests/harness/fresh_sync.h"

#include <algorithm>
#include <tuple>

#include "lib/store/subjects.h"

namespace vtr::test {
namespace {

template <typename Row>
bool IsSameRow(const Row& one, const Row& other) {
  return one == other;
}

// Less its clock. The assessment is a hash of all that was found.
bool IsSameRow(const store::VerdictRow& one, const store::VerdictRow& other) {
  return one == other && std::tie(one.did, one.listed, one.assessment) ==
                             std::tie(other.did, other.listed, other.assessment);
}

template <typename Row>
std::vector<Row> RowsAtHead(store::Database& database) {
  return Must(store::Table<Row>::All(database, Must(store::ReadHead(database)).revision));
}

template <typename Row>
void CompareTable(store::Database& actual, store::Database& expected, Differences& differences) {
  const auto note = [&](const Row& row, const char* fault) {
    const store::Key key = store::KeyOf(row);
    differences.push_back(fmt::format("the {} of {} {} {} {}",
                                      testing::internal::GetTypeName<Row>(), key.registry, key.id,
                                      key.name, fault));
  };
  std::vector<Row> unmatched = RowsAtHead<Row>(actual);
  for (const Row& row : RowsAtHead<Row>(expected)) {
    const auto match =
        std::ranges::find_if(unmatched, [&](const Row& other) { return IsSameRow(row, other); });
    if (match == unmatched.end()) {
      note(row, "is missing or differs");
    } else {
      unmatched.erase(match);
    }
  }
  for (const Row& row : unmatched) note(row, "is extra or differs");
}

template <typename... Row>
void CompareTables(store::Database& actual, store::Database& expected, Differences& differences) {
  (CompareTable<Row>(actual, expected, differences), ...);
}

// What each tracked DID, cited VTJSC and governance framework rests on.
std::map<std::string, std::vector<trust::Input>> InputsBySubject(store::Database& database) {
  const std::vector<std::string> keys = Must(store::AllSubjects(database));
  std::map<std::string, std::vector<trust::Input>> inputs;
  for (const store::SubjectRow& row : Must(store::FindSubjects(database, keys))) {
    inputs[row.key] = row.finding.inputs;
  }
  return inputs;
}

void CompareInputs(store::Database& actual, store::Database& expected, Differences& differences) {
  auto unmatched = InputsBySubject(actual);
  for (const auto& [subject, inputs] : InputsBySubject(expected)) {
    const auto match = unmatched.extract(subject);
    if (match && match.mapped() == inputs) continue;
    differences.push_back(fmt::format("the subject {} is missing or has other inputs", subject));
  }
  for (const auto& [subject, inputs] : unmatched) {
    differences.push_back(fmt::format("the subject {} is extra", subject));
  }
}

}  // namespace

Answers AnswersOf(Api& api, const std::vector<std::string>& dids, const Query& query) {
  Answers answers;
  for (const std::string& did : dids) {
    Reply reply = api.TryResolve(did, query);
    for (const char* time : {"evaluatedAt", "evaluatedAtBlock", "expiresAt"}) {
      reply.body.mutable_object().Erase(time);
    }
    answers[did] = reply.status == 200 ? std::move(reply.body) : reply.status;
  }
  return answers;
}

Differences CompareAnswers(const Answers& actual, const Answers& expected) {
  Differences differences;
  for (const auto& [did, answer] : expected) {
    if (!answer.is_object() && answer.integer() != 404) {
      differences.push_back(fmt::format("the model for {} is {}", did, json::Write(answer)));
    } else if (actual.at(did) != answer) {
      differences.push_back(fmt::format("the answer for {} is {}, not {}", did,
                                        json::Write(actual.at(did)), json::Write(answer)));
    }
  }
  return differences;
}

FreshSync::FreshSync(sandbox::Network& network, std::vector<std::string> dids,
                     const std::set<std::string>& requested)
    : resolver_(network), dids_(std::move(dids)) {
  for (const Service service : kServices) resolver_.Launch(service);
  resolver_.AwaitSync();
  for (const std::string& did : requested) {
    if (resolver_.Verdict(did) == "404") resolver_.Refresh(did);
  }
}

Differences FreshSync::Compare(Api& api, store::Database& database) {
  store::Database& expected = resolver_.database().connection();
  Differences differences = CompareAnswers(AnswersOf(api, dids_), AnswersOf(resolver_, dids_));
  CompareTables<ledger::TrustRegistry, ledger::CredentialSchema, ledger::Permission,
                ledger::Session, ledger::DirectoryEntry, ledger::TrustDeposit, ledger::Parameter,
                ledger::Corporation, ledger::ExchangeRate, store::VerdictRow,
                store::SchemaCredentialRow, store::FrameworkRow, store::DidTotals,
                store::EcosystemTotals, store::Heading>(database, expected, differences);
  CompareInputs(database, expected, differences);
  return differences;
}

}  // namespace vtr::test
