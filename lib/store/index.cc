#include "lib/store/index.h"

#include "lib/base/text.h"
#include "lib/store/columns.h"

namespace vtr::store {
namespace {

std::string TermsLiteral(const FactRow& fact) {
  std::string literal;
  for (const search::Term term : fact.terms) {
    literal.append(literal.empty() ? "" : ",").append(std::to_string(term));
  }
  return "{" + literal + "}";
}

// Of a DID that is no Verifiable Service, one with no operator and no particular Service
// credential.
trust::Support FirstSupport(const VerdictRow& verdict) {
  return verdict.supports.empty() ? trust::Support{.service = -1} : verdict.supports[0];
}

Status AddListings(Database& database, Revision revision, std::span<const VerdictRow* const> rows) {
  constexpr std::string_view kSql = R"(
    INSERT INTO listing
    SELECT v.did, v.assessment, v.status, v.production, u.issuers, v.operator_did, v.operator_voucher,
           coalesce(service.name_key, ''), coalesce(service.service_type, ''),
           as_words(service.name_words), as_words(service.summary_words),
           as_words(concat_ws(' ', own.words, CASE WHEN v.operator_did NOT IN ('', v.did)
                                              THEN operator_word(v.operator_did, v.operator_voucher) END)),
           $1::int8, 9223372036854775807,
           CASE WHEN v.status > 0 THEN (SELECT * FROM listing_terms(v.did, v.assessment, u.issuers))
                ELSE '{}' END
    FROM unnest($2::text[], $3::text[], $4::int8[], $5::bool[], $6::text[], $7::int8[], $8::text[],
                $9::int8[])
           AS v(did, assessment, status, production, unverifiable, service_voucher, operator_did,
                operator_voucher)
    CROSS JOIN string_to_array(v.unverifiable, ' ') AS u(issuers)
    CROSS JOIN LATERAL (
      SELECT string_agg(words, ' ') AS words FROM credential_fact
      WHERE did = v.did AND assessment = v.assessment AND needs_issuer <> ALL (u.issuers)) own
    LEFT JOIN LATERAL (
      SELECT name_key, service_type, name_words, summary_words FROM credential_fact
      WHERE did = v.did AND assessment = v.assessment AND needs_issuer <> ALL (u.issuers)
        AND ecs_type = 1 AND v.service_voucher IN (-1, voucher)
      ORDER BY position LIMIT 1) service ON true)";
  using Row = const VerdictRow*;
  return database.Run(
      kSql, {revision, ArrayOf(rows, &VerdictRow::did), ArrayOf(rows, &VerdictRow::assessment),
             ArrayOf(rows, &VerdictRow::status), ArrayOf(rows, &VerdictRow::production),
             ArrayOf(rows, [](Row row) { return Join(row->unverifiable_issuers, " "); }),
             ArrayOf(rows, [](Row row) { return FirstSupport(*row).service; }),
             ArrayOf(rows, [](Row row) { return FirstSupport(*row).operator_did; }),
             ArrayOf(rows, [](Row row) { return FirstSupport(*row).operator_credential; })});
}

}  // namespace

Status PutFacts(Database& database, std::span<const FactRow> facts) {
  // Writers insert in one order, so that two with the same facts cannot deadlock.
  constexpr std::string_view kSql = R"(
    INSERT INTO credential_fact
    SELECT did, assessment, position, voucher, needs_issuer, registry, schema_id, trust_registry_id,
           ecs_type, terms::int8[], claim_values, addresses, countries, name_key, service_type,
           name_words, summary_words, words
    FROM unnest($1::text[], $2::text[], $3::int8[], $4::int8[], $5::text[], $6::text[], $7::int8[],
                $8::int8[], $9::int8[], $10::text[], $11::text[], $12::text[], $13::text[],
                $14::text[], $15::text[], $16::text[], $17::text[], $18::text[])
           AS f(did, assessment, position, voucher, needs_issuer, registry, schema_id,
                trust_registry_id, ecs_type, terms, claim_values, addresses, countries, name_key,
                service_type, name_words, summary_words, words)
    ORDER BY did COLLATE "C", position
    ON CONFLICT DO NOTHING)";
  return InBatches(facts, [&](auto batch) {
    const auto column = [&](auto member) { return ArrayOf(batch, member); };
    return database.Run(
        kSql,
        {column(&FactRow::did), column(&FactRow::assessment), column(&FactRow::position),
         column(&FactRow::voucher), column(&FactRow::needs_issuer), column(&FactRow::registry),
         column(&FactRow::schema_id), column(&FactRow::trust_registry_id),
         column(&FactRow::ecs_type), column(TermsLiteral), column(&FactRow::claim_values),
         column(&FactRow::addresses), column(&FactRow::countries), column(&FactRow::name_key),
         column(&FactRow::service_type), column(&FactRow::name_words),
         column(&FactRow::summary_words), column(&FactRow::words)});
  });
}

Status PutDocumentWords(Database& database, const std::string& hash, const std::string& words) {
  return database.Run(
      "INSERT INTO document_words VALUES ($1::text, as_words($2::text)) ON CONFLICT DO NOTHING",
      {hash, words});
}

Status WriteListings(Database& database, Revision revision, std::span<const Key> ended,
                     std::span<const VerdictRow> added) {
  constexpr std::string_view kEnd = R"(
    UPDATE listing SET rev_to = $1::int8
    WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM listing WHERE did = k.did AND rev_to = 9223372036854775807)
      FROM unnest($2::text[]) AS k(did))))";
  RETURN_IF_ERROR(InBatches(ended, [&](auto batch) {
    return database.Run(kEnd, {revision, ArrayOf(batch, &Key::name)});
  }));
  std::vector<const VerdictRow*> listed;
  for (const VerdictRow& row : added) {
    if (row.listed) listed.push_back(&row);
  }
  return InBatches<const VerdictRow*>(
      listed, [&](auto batch) { return AddListings(database, revision, batch); });
}

Status AnalyzeIndex(Database& database) {
  // A tenth of the usual sample is enough to tell a rare word from a common one.
  return database.RunScript(R"(
    SET LOCAL default_statistics_target = 10;
    ANALYZE (SKIP_LOCKED) listing, credential_fact, heading, did_totals, ecosystem_totals, permission,
                          credential_schema, trust_registry, trust_deposit, schema_credential;
    SELECT gin_clean_pending_list('listing_words_idx'), gin_clean_pending_list('listing_terms_idx'),
           gin_clean_pending_list('listing_name_words_idx'),
           gin_clean_pending_list('credential_fact_terms_idx'))");
}

}  // namespace vtr::store
