#include "services/gateway/core/explain.h"

#include "lib/trust/explain.h"

namespace vtr::gateway {

trust::Explanation Explain(Reader& reader, const store::VerdictRow& verdict) {
  const auto dossier_of = [&](const store::VerdictRow& row) {
    return trust::Dossier{&reader.AssessmentOf(row), &row, reader.ClockOf(row).evaluated_at_block};
  };
  const auto find = [&](const std::string& did) {
    const auto* row = reader.Find<store::VerdictRow>(store::ByName(did));
    return row != nullptr ? std::optional(dossier_of(*row)) : std::nullopt;
  };
  return trust::Explain(verdict.did, dossier_of(verdict), find, reader.snapshot().view->head.rules);
}

Result<std::vector<ChangeEvent>> HistoryOf(Reader& reader, const std::string& did) {
  ASSIGN_OR_RETURN(store::Database* const database, reader.database());
  ASSIGN_OR_RETURN(auto changes, store::ReadLatestChanges(
                                     *database, did, reader.snapshot().revision, kLongestHistory));
  return WithCursors(*database, std::move(changes));
}

}  // namespace vtr::gateway
