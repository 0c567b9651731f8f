#include "services/ingestor/headings.h"

#include "lib/base/text.h"
#include "lib/search/facts.h"
#include "lib/search/text.h"

namespace vtr::ingestor {
namespace {

constexpr size_t kMostHeadingWords = 1000;

store::Heading MakeHeading(const store::Key& key, const search::SchemaHeading& text) {
  return {.registry = key.registry,
          .id = key.id,
          .kind = key.name,
          .title = CleanUtf8(text.title),
          .description = CleanUtf8(text.description),
          .name_key = search::Fold(text.title),
          .name_words = Join(search::IndexWords(text.title, kMostHeadingWords), " "),
          .words = Join(search::IndexWords(text.title + "\n" + text.description, kMostHeadingWords),
                        " ")};
}

}  // namespace

std::vector<store::Heading> HeadingsOf(const ledger::Rows& rows) {
  std::vector<store::Heading> headings;
  for (const ledger::TrustRegistry& row : rows.trust_registries) {
    headings.push_back(MakeHeading(store::HeadingKey(row), {.title = row.aka}));
  }
  for (const ledger::CredentialSchema& row : rows.schemas) {
    headings.push_back(MakeHeading(store::HeadingKey(row), search::HeadingOf(row.json_schema)));
    headings.back().resembles = trust::EssentialSchemaLike(row.json_schema);
  }
  return headings;
}

}  // namespace vtr::ingestor
