#include "services/evaluator/output.h"

#include <utility>

#include "lib/base/text.h"
#include "lib/search/text.h"
#include "lib/store/record.h"

namespace vtr::evaluator {
namespace {

constexpr size_t kMostUnwrittenBytes = size_t{4} << 20;
// As many of the longest words as PostgreSQL's tsvector holds.
constexpr size_t kMostDocumentWords = 15'000;

}  // namespace

Status Output::Add(trust::Assessed& assessed) {
  for (const trust::GovernanceCheck& check : assessed.finding.governance) {
    if (check.matches) RETURN_IF_ERROR(IndexGovernance(check));
  }
  if (!assessed.assessment) return {};

  const auto& document =
      assessments_.emplace_back(store::MakeDocument(store::ToRecord(*assessed.assessment)));
  assessed.finding.assessment = document.hash;
  const auto title_of = [this](const trust::SchemaAddress& schema) { return TitleOf(schema); };
  for (search::CredentialFacts& facts : search::FactsOf(*assessed.assessment, title_of)) {
    facts_.push_back({std::move(facts), assessed.finding.subject, document.hash});
  }
  bytes_ += document.body.size();
  return bytes_ > kMostUnwrittenBytes ? Flush() : Status();
}

Status Output::Flush() {
  // Facts are written once, so one that lacks its schema's title would lack it for good.
  RETURN_IF_ERROR(evidence_.status());
  bytes_ = 0;
  RETURN_IF_ERROR(store::PutDocuments(database_, std::exchange(assessments_, {})));
  return store::PutFacts(database_, std::exchange(facts_, {}));
}

std::string Output::TitleOf(const trust::SchemaAddress& schema) {
  const auto [title, is_new] = titles_.try_emplace(store::ById(schema.registry, schema.id));
  if (const auto* row = is_new ? evidence_.FindSchema(schema.registry, schema.id) : nullptr) {
    title->second = search::HeadingOf(row->json_schema).title;
  }
  return title->second;
}

Status Output::IndexGovernance(const trust::GovernanceCheck& check) {
  const auto bytes = evidence_.FindDocument(check.document);
  RETURN_IF_ERROR(evidence_.status());
  if (!bytes) return Fail(Code::kNotFound, "the copy of {} is lost", Quote(check.url));
  const auto words = search::IndexWords(search::ReadableText(*bytes), kMostDocumentWords);
  return store::PutDocumentWords(database_, check.document, Join(words, " "));
}

}  // namespace vtr::evaluator
