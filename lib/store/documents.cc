#include "lib/store/documents.h"

#include "lib/base/encoding.h"
#include "lib/crypto/digest.h"

namespace vtr::store {

Document MakeDocument(std::string body) {
  std::string hash = Base64UrlEncode(crypto::Sha256(body));
  return {std::move(hash), std::move(body)};
}

Status PutDocuments(Database& database, std::span<const Document> documents) {
  // Writers insert in one order, so that two with the same documents cannot deadlock.
  constexpr std::string_view kSql = R"(
    INSERT INTO document (hash, body)
    SELECT * FROM unnest($1::text[], $2::bytea[]) AS d(hash, body) ORDER BY hash COLLATE "C"
    ON CONFLICT DO NOTHING)";
  constexpr size_t kBytesPerStatement = size_t{2} << 20;
  const auto body_of = [](const Document& document) { return Bytes{document.body}; };
  while (!documents.empty()) {
    size_t count = 0;
    for (size_t bytes = 0; count < documents.size() && bytes < kBytesPerStatement; ++count) {
      bytes += documents[count].body.size();
    }
    const auto batch = documents.first(count);
    RETURN_IF_ERROR(database.Run(kSql, {ArrayOf(batch, &Document::hash), ArrayOf(batch, body_of)}));
    documents = documents.subspan(count);
  }
  return {};
}

Result<std::vector<Document>> FindDocuments(Database& database, std::span<const std::string> hashes,
                                            int64_t largest) {
  constexpr std::string_view kSql = R"(
    SELECT hash, body FROM document WHERE hash = ANY ($1::text[]) AND length(body) <= $2::int8)";
  std::vector<Document> documents;
  if (hashes.empty()) return documents;
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {ArrayOf(hashes), largest}));
  for (size_t i = 0; i < rows.size(); ++i) {
    documents.push_back({rows.Get<std::string>(i, 0), DecodeBytes(rows.cell(i, 1))});
  }
  return documents;
}

Result<bool> HasDocuments(Database& database, std::span<const std::string> hashes) {
  constexpr std::string_view kSql = R"(
    SELECT FROM unnest($1::text[]) AS k(hash)
    WHERE NOT EXISTS (SELECT FROM document WHERE hash = k.hash) LIMIT 1)";
  if (hashes.empty()) return true;
  ASSIGN_OR_RETURN(const Rows missing, database.Query(kSql, {ArrayOf(hashes)}));
  return missing.empty();
}

}  // namespace vtr::store
