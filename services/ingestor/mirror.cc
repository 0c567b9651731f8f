#include "services/ingestor/mirror.h"

#include <absl/container/flat_hash_map.h>

#include "lib/did/did.h"
#include "lib/trust/subject.h"
#include "services/ingestor/headings.h"
#include "services/ingestor/tally.h"

namespace vtr::ingestor {
namespace {

using store::Urge;

class Mirror {
 public:
  Mirror(store::Database& database, store::Revision revision)
      : database_(database), revision_(revision) {}

  Result<Disturbance> Write(const ledger::Step& step) {
    std::vector<store::Key> removed;
    for (const std::string& did : step.removed_dids) {
      removed.push_back(store::ByName(step.registry, did));
    }
    RETURN_IF_ERROR(Reconcile(step.rows.trust_registries));
    RETURN_IF_ERROR(Reconcile(step.rows.schemas));
    RETURN_IF_ERROR(Reconcile(step.rows.permissions));
    RETURN_IF_ERROR(Reconcile(step.rows.sessions));
    RETURN_IF_ERROR(Reconcile(step.rows.directory, removed));
    RETURN_IF_ERROR(Reconcile(step.rows.deposits));
    RETURN_IF_ERROR(Reconcile(step.rows.parameters));
    RETURN_IF_ERROR(Reconcile(step.rows.corporations));
    RETURN_IF_ERROR(Reconcile(step.rows.exchange_rates));
    RETURN_IF_ERROR(Reconcile(HeadingsOf(step.rows)));
    RETURN_IF_ERROR(tally_.Write(database_, revision_, disturbance_.marks));
    RETURN_IF_ERROR(NoteTouched(step));
    RETURN_IF_ERROR(store::PutCursor(database_, step.registry, step.cursor));
    return std::move(disturbance_);
  }

 private:
  template <typename Row>
  Status Reconcile(const std::vector<Row>& rows, std::vector<store::Key> keys = {}) {
    using Table = store::Table<Row>;
    for (const Row& row : rows) keys.push_back(store::KeyOf(row));
    ASSIGN_OR_RETURN(const std::vector<Row> stored, Table::Find(database_, revision_, keys));
    absl::flat_hash_map<store::Key, const Row*> before;
    for (const Row& row : stored) before[store::KeyOf(row)] = &row;

    std::vector<store::Key> ended;
    std::vector<Row> added;
    const Row absent;
    for (const Row& row : rows) {
      const store::Key key = store::KeyOf(row);
      const auto old = before.extract(key);
      if (old && *old.mapped() == row) continue;
      if (old) ended.push_back(key);
      added.push_back(row);
      NoteChange(key, old ? *old.mapped() : absent, row);
    }
    for (const auto& [key, removed] : before) {
      ended.push_back(key);
      NoteChange(key, *removed, absent);
    }
    return Table::Write(database_, revision_, ended, added);
  }

  template <typename Row>
  void NoteChange(const store::Key& key, const Row& before, const Row& after) {
    disturbance_.marks.push_back(store::Table<Row>::MarkOf(key));
    if constexpr (requires { tally_.Count(before, 1); }) {
      if (!before.registry.empty()) tally_.Count(before, -1);
      if (!after.registry.empty()) tally_.Count(after, 1);
    }
    if constexpr (requires { store::GroupOf(before); }) {
      for (const Row* row : {&before, &after}) {
        if (row->registry.empty()) continue;
        disturbance_.marks.push_back(store::Groups<Row>::MarkOf(store::GroupOf(*row)));
      }
    }
    if constexpr (requires { trust::input::Changed(before, after); }) {
      for (const trust::Input input : trust::input::Changed(before, after)) {
        disturbance_.inputs.push_back(input);
      }
    }
    if constexpr (requires { before.did; }) {
      if (before.did != after.did) {
        NoteListing(before.did, Urge::kNothing);
        NoteListing(after.did, Urge::kWhatIsDue);
      }
    }
    if constexpr (std::same_as<Row, ledger::TrustRegistry>) {
      if (before.id != after.id)
        Note(trust::FrameworkSubject(key.registry, key.id), Urge::kWhatIsDue);
    }
  }

  void NoteListing(const std::string& did, Urge urge) {
    disturbance_.inputs.push_back(trust::input::Listing(did));
    NoteDid(did, urge);
  }

  // A ledger can hold any text where a DID belongs.
  void NoteDid(const std::string& did, Urge urge) {
    if (did::IsDid(did)) Note(did, urge);
  }

  void Note(std::string subject, Urge urge) {
    disturbance_.subjects[urge].push_back(std::move(subject));
  }

  Status NoteTouched(const ledger::Step& step) {
    for (const std::string& did : step.touched_dids) NoteDid(did, Urge::kOwnDocuments);
    for (const int64_t id : step.touched_trust_registries) {
      Note(trust::FrameworkSubject(step.registry, id), Urge::kAllDocuments);
    }

    std::vector<store::Key> keys;
    for (const int64_t id : step.touched_schemas) keys.push_back(store::ById(step.registry, id));
    ASSIGN_OR_RETURN(const auto schemas,
                     store::Table<ledger::CredentialSchema>::Find(database_, revision_, keys));
    keys.clear();
    for (const auto& schema : schemas) {
      keys.push_back(store::ById(step.registry, schema.trust_registry_id));
    }
    ASSIGN_OR_RETURN(const auto ecosystems,
                     store::Table<ledger::TrustRegistry>::Find(database_, revision_, keys));
    for (const auto& ecosystem : ecosystems) NoteDid(ecosystem.did, Urge::kOwnDocuments);
    return {};
  }

  store::Database& database_;
  const store::Revision revision_;
  Disturbance disturbance_;
  Tally tally_;
};

}  // namespace

Result<Disturbance> MirrorStep(store::Database& database, store::Revision revision,
                               const ledger::Step& step) {
  return Mirror(database, revision).Write(step);
}

}  // namespace vtr::ingestor
