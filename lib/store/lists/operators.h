#pragma once

#include <string>

#include "lib/store/lists/statement.h"

namespace vtr::store {

// "WITH … SELECT `columns`" from each operator of delegated services, up to `most`: its
// `operator_word` and the facts `f` of the credential that makes it one. Those are null for one
// that has none in the scope. For lib/store's own use.
//
// Operators are few, so the index is skipped through, one step for each.
inline std::string SelectOperators(Statement& statement, std::string_view columns, int64_t most) {
  return fmt::format(R"(
    WITH RECURSIVE operator(did, voucher, number) AS (
      SELECT ''::text COLLATE "C", 0::int8, 0
      UNION ALL
      SELECT next.*, number + 1 FROM operator, LATERAL (
        SELECT operator_did::text, operator_voucher FROM listing
        WHERE operator_did NOT IN ('', did)
          AND (operator_did, operator_voucher) > (operator.did, operator.voucher)
        ORDER BY operator_did, operator_voucher LIMIT 1) next
      WHERE number < {})
    SELECT operator_word(operator.did, operator.voucher), {}
    FROM operator LEFT JOIN LATERAL (
      SELECT f.* FROM listing l JOIN credential_fact f USING (did, assessment)
      WHERE l.did = operator.did AND {} AND f.voucher = operator.voucher LIMIT 1) f ON true
    WHERE number > 0)",
                     statement.Bind(most), columns, statement.Live("l"));
}

}  // namespace vtr::store
