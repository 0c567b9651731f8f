#include "services/ingestor/commit.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "lib/store/changes.h"
#include "lib/store/index.h"
#include "lib/trust/subject.h"

namespace vtr::ingestor {
namespace {

// Past this, it is cheaper for a gateway to start its cache afresh.
constexpr size_t kMostMarks = 20'000;

// The writes to one versioned table.
template <typename Row>
struct Versions {
  std::vector<store::Key> ended;
  std::vector<Row> added;

  // `after` is nothing for a row that goes.
  void Replace(const store::Key& key, bool existed, std::optional<Row> after) {
    if (existed) ended.push_back(key);
    if (after) added.push_back(std::move(*after));
  }

  Status Write(store::Database& database, store::Revision revision) const {
    return store::Table<Row>::Write(database, revision, ended, added);
  }
};

class Committer {
 public:
  Committer(Leader& leader, Docket& docket, const store::RevisionInfo& revision)
      : leader_(leader), database_(leader.database), docket_(docket), revision_(revision) {}

  Status Run(std::optional<std::vector<store::Mark>> ledger_marks) {
    ASSIGN_OR_RETURN(next_id_, store::NextSubjectId(database_));
    std::vector<Case*> open;
    for (auto& [key, entry] : docket_) {
      if (entry.open && !IsSchemaCredential(key)) open.push_back(&entry);
    }
    // In the order of the indexes, a large commit touches each of their pages once.
    std::ranges::sort(open, {}, [](const Case* entry) -> auto& { return entry->row.key; });
    for (Case* entry : open) Close(*entry);
    const auto write = [&]() -> Status {
      // Which VTJSCs are still cited is known only once the DIDs' dependencies are written.
      RETURN_IF_ERROR(WriteClosed());
      RETURN_IF_ERROR(CloseSchemaCredentials());
      RETURN_IF_ERROR(WriteClosed());
      if (ledger_marks) ledger_marks->insert(ledger_marks->end(), marks_.begin(), marks_.end());
      if (ledger_marks && ledger_marks->size() > kMostMarks) ledger_marks.reset();
      return store::PublishRevision(database_, revision_, ledger_marks);
    };
    return leader_.Write(write, store::Database::Commit::kDurable);
  }

 private:
  struct Writes {
    std::vector<store::SubjectRow> subjects;
    // Those whose findings stand.
    std::vector<store::SubjectRow> clocks;
    std::vector<std::string> dropped;
    std::vector<store::Dependency> gained;
    std::vector<store::Dependency> lost;
    Versions<store::VerdictRow> verdicts;
    std::vector<store::VerdictChange> changes;
    Versions<store::SchemaCredentialRow> schema_credentials;
    Versions<store::FrameworkRow> frameworks;
  };

  static bool IsSchemaCredential(const std::string& key) {
    return !trust::IsDidSubject(key) &&
           trust::ParseSubject(key).kind == trust::Subject::Kind::kSchemaCredential;
  }

  void Close(Case& entry) {
    const bool existed = entry.row.id != 0;
    if (!existed && !entry.tracked) return;
    if (!existed) entry.row.id = next_id_++;
    SetClock(entry.row);
    if (entry.former) NoteInputs(*entry.former, entry.row);

    const trust::Subject subject = trust::ParseSubject(entry.row.key);
    if (subject.kind == trust::Subject::Kind::kDid) {
      CloseDid(entry);
    } else if (subject.kind == trust::Subject::Kind::kFramework) {
      CloseFramework(entry, subject, existed);
    } else {
      CloseSchemaCredential(entry, subject);
    }
    if (entry.tracked) {
      (existed && !entry.former ? writes_.clocks : writes_.subjects)
          .push_back(std::move(entry.row));
    } else {
      writes_.dropped.push_back(entry.row.key);
    }
  }

  void SetClock(store::SubjectRow& row) const {
    const absl::Time now = revision_.committed_at;
    const absl::Duration ttl = leader_.settings.trust_ttl;
    const absl::Time changes_at = std::min(row.finding.changes_at, row.standing_changes_at);
    row.revision = revision_.id;
    row.evaluated_at = now;
    row.evaluated_at_block = revision_.height;
    row.expires_at = std::min(now + ttl, changes_at);
    row.due_at = std::min(changes_at, row.requested_until.value_or(absl::InfiniteFuture()));
    // A little early, so that a verdict is renewed before anyone sees it stale.
    const absl::Duration lead = std::min(ttl / 5, absl::Seconds(30));
    if (!trust::IsDidSubject(row.key)) return;
    row.due_at = std::min(row.due_at, TurnBefore(now + ttl - lead, SpreadOf(ttl - lead), row.key));
  }

  void NoteInputs(const trust::Finding& former, const store::SubjectRow& row) {
    const auto add_missing = [&](const auto& from, const auto& in, auto& dependencies) {
      std::vector<trust::Input> missing;
      std::ranges::set_difference(from, in, std::back_inserter(missing));
      for (const trust::Input input : missing) dependencies.push_back({input, row.id});
    };
    add_missing(row.finding.inputs, former.inputs, writes_.gained);
    add_missing(former.inputs, row.finding.inputs, writes_.lost);
    std::ranges::set_difference(former.cited_vtjscs, row.finding.cited_vtjscs,
                                std::inserter(doubtful_vtjscs_, doubtful_vtjscs_.end()));
  }

  void CloseDid(Case& entry) {
    const store::Key key = store::ByName(entry.row.key);
    marks_.push_back(store::Table<store::VerdictRow>::MarkOf(key));
    const std::optional<store::VerdictRow>& former = entry.former_verdict;
    std::optional<store::VerdictRow> after;
    if (entry.tracked) {
      if (former && *entry.verdict == *former && former->listed == entry.listed &&
          former->assessment == entry.row.finding.assessment) {
        return;
      }
      after = {*entry.verdict, entry.row, entry.row.key, entry.listed,
               entry.row.finding.assessment};
    }
    NoteChange(entry.row.key, former, after);
    entry.row.verdict_revision = revision_.id;
    writes_.verdicts.Replace(key, former.has_value(), std::move(after));
  }

  void NoteChange(const std::string& did, const std::optional<store::VerdictRow>& before,
                  const std::optional<store::VerdictRow>& after) {
    const auto headline = [](const store::VerdictRow& row) {
      return std::tie(row.status, row.reason, row.production);
    };
    if (before && after && headline(*before) == headline(*after)) return;
    store::VerdictChange change{.revision = revision_.id,
                                .did = did,
                                .block_height = revision_.height,
                                .time = revision_.committed_at};
    if (before) change.previous_status = before->status;
    if (after) std::tie(change.status, change.reason, change.production) = headline(*after);
    writes_.changes.push_back(std::move(change));
  }

  void CloseFramework(const Case& entry, const trust::Subject& subject, bool existed) {
    const auto& documents = entry.row.finding.governance;
    if (existed && entry.tracked && (!entry.former || entry.former->governance == documents))
      return;
    const store::Key key = store::ById(subject.name, subject.trust_registry_id);
    std::optional<store::FrameworkRow> after;
    if (entry.tracked) after = {key.registry, key.id, documents};
    marks_.push_back(store::Table<store::FrameworkRow>::MarkOf(key));
    writes_.frameworks.Replace(key, existed, std::move(after));
  }

  void CloseSchemaCredential(const Case& entry, const trust::Subject& subject) {
    const auto& schema = entry.row.finding.schema;
    if (!entry.former || entry.former->schema == schema) return;
    const store::Key key = store::ByName(subject.name);
    std::optional<store::SchemaCredentialRow> after;
    if (schema) after = {subject.name, schema->registry, schema->id};
    marks_.push_back(store::Table<store::SchemaCredentialRow>::MarkOf(key));
    for (const auto& address : {entry.former->schema, schema}) {
      if (!address) continue;
      marks_.push_back(store::Groups<store::SchemaCredentialRow>::MarkOf(
          store::ById(address->registry, address->id)));
    }
    writes_.schema_credentials.Replace(key, entry.former->schema.has_value(), std::move(after));
  }

  Status CloseSchemaCredentials() {
    for (const auto& [key, entry] : docket_) {
      if (entry.open && IsSchemaCredential(key))
        doubtful_vtjscs_.insert(trust::ParseSubject(key).name);
    }
    std::vector<std::string> keys;
    std::vector<trust::Input> citations;
    for (const std::string& url : std::exchange(doubtful_vtjscs_, {})) {
      keys.push_back(trust::SchemaCredentialSubject(url));
      citations.push_back(trust::input::Citation(url));
    }
    RETURN_IF_ERROR(docket_.Load(keys));
    ASSIGN_OR_RETURN(auto cited, store::FindInputsInUse(database_, citations));
    std::ranges::sort(cited);
    for (size_t i = 0; i < keys.size(); ++i) {
      Case& entry = docket_.at(keys[i]);
      if (!std::ranges::binary_search(cited, citations[i])) entry.Drop();
      if (entry.open) Close(entry);
    }
    return {};
  }

  Status WriteClosed() {
    Writes writes = std::exchange(writes_, {});
    // In index order, the inserts touch each page once.
    std::ranges::sort(writes.gained);
    RETURN_IF_ERROR(store::RemoveDependencies(database_, writes.lost));
    RETURN_IF_ERROR(store::AddDependencies(database_, writes.gained));
    RETURN_IF_ERROR(store::DeleteSubjects(database_, writes.dropped));
    RETURN_IF_ERROR(store::PutSubjects(database_, writes.subjects));
    RETURN_IF_ERROR(store::PutClocks(database_, writes.clocks));
    RETURN_IF_ERROR(writes.verdicts.Write(database_, revision_.id));
    RETURN_IF_ERROR(store::WriteListings(database_, revision_.id, writes.verdicts.ended,
                                         writes.verdicts.added));
    RETURN_IF_ERROR(store::AppendChanges(database_, writes.changes));
    RETURN_IF_ERROR(writes.schema_credentials.Write(database_, revision_.id));
    return writes.frameworks.Write(database_, revision_.id);
  }

  Leader& leader_;
  store::Database& database_;
  Docket& docket_;
  const store::RevisionInfo revision_;
  int64_t next_id_ = 0;
  Writes writes_;
  std::vector<store::Mark> marks_;
  // Those that may have lost their last citation.
  std::set<std::string> doubtful_vtjscs_;
};

}  // namespace

Status Commit(Leader& leader, Docket& docket, const store::RevisionInfo& revision,
              std::optional<std::vector<store::Mark>> marks) {
  return Committer(leader, docket, revision).Run(std::move(marks));
}

}  // namespace vtr::ingestor
