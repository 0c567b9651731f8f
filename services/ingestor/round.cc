#include "services/ingestor/round.h"

#include <algorithm>
#include <utility>

#include "lib/store/anchors.h"
#include "lib/trust/subject.h"
#include "services/ingestor/assessing.h"
#include "services/ingestor/commit.h"
#include "services/ingestor/meters.h"
#include "services/ingestor/progress.h"
#include "services/ingestor/roots.h"
#include "services/ingestor/settle.h"

namespace vtr::ingestor {
namespace {

using store::Urge;

// Bounds a crawl's memory, and what an interrupted initial sync has to fetch again.
constexpr size_t kRootsPerCrawl = 10'000;

// How often a subject may come back for documents that Pass1's skim did not see.
constexpr int kMostLateFetches = 16;

}  // namespace

Status Round::Resume() {
  ASSIGN_OR_RETURN(const auto batches, store::ReadDirty(leader_.database));
  for (const store::DirtySubjects& batch : batches) {
    for (const std::string& key : batch.subjects) dirty_[key] = std::max(dirty_[key], batch.urge);
    pending_ = true;
    marks_.reset();
  }
  return {};
}

Status Round::Mirror(const ledger::Step& step) {
  const PassTimer timer("mirror");
  return leader_.Write([&]() -> Status {
    ASSIGN_OR_RETURN(Disturbance disturbance, MirrorStep(leader_.database, revision_, step));
    return Disturb(std::move(disturbance));
  });
}

Status Round::Absorb(const std::vector<Attempt>& attempts) {
  if (attempts.empty()) return {};
  std::vector<std::string> urls;
  for (const Attempt& attempt : attempts) urls.push_back(attempt.link.urls[0]);
  ASSIGN_OR_RETURN(const auto stored, store::FindResources(leader_.database, urls));
  StringMap<const store::Resource*> by_url;
  for (const store::Resource& resource : stored) by_url[resource.url] = &resource;

  std::vector<store::Resource> resources;
  Disturbance disturbance;
  const absl::Time now = Now();
  for (const Attempt& attempt : attempts) {
    const store::Resource* before = by_url[attempt.link.urls[0]];
    const auto& after = resources.emplace_back(Apply(before, attempt, leader_.timers(), now));
    const trust::Input input = trust::input::Url(after.url);
    if (attempt.kind != Attempt::Kind::kOutOfBudget) tried_.insert(input);
    if (before == nullptr || before->document != after.document || before->error != after.error) {
      disturbance.inputs.push_back(input);
    }
  }
  ++generation_;
  return leader_.Write([&]() -> Status {
    RETURN_IF_ERROR(store::PutResources(leader_.database, resources));
    return disturbance.inputs.empty() ? Status() : Disturb(std::move(disturbance));
  });
}

Status Round::Absorb(std::vector<store::AnchorRow> anchors) {
  if (anchors.empty()) return {};
  std::vector<store::Key> keys;
  for (const store::AnchorRow& row : anchors) keys.push_back(store::KeyOf(row));
  ASSIGN_OR_RETURN(auto found, store::FindAnchors(leader_.database, keys));
  absl::flat_hash_map<store::Key, store::AnchorRow> stored;
  for (store::AnchorRow& row : found) stored[store::KeyOf(row)] = std::move(row);

  Disturbance disturbance;
  for (store::AnchorRow& row : anchors) {
    const store::AnchorRow& before = stored[store::KeyOf(row)];
    // A poll can be overtaken by a round.
    if (before.created || before.asked_height > row.asked_height) row = before;
    row.is_genuine |= before.is_genuine;
    const bool is_news = row.created != before.created || row.is_answered() != before.is_answered();
    row.revision = is_news ? revision_ : before.revision;
    if (is_news) disturbance.inputs.push_back(row.input);
  }
  ++generation_;
  return leader_.Write([&]() -> Status {
    RETURN_IF_ERROR(store::PutAnchors(leader_.database, anchors));
    return disturbance.inputs.empty() ? Status() : Disturb(std::move(disturbance));
  });
}

Status Round::Disturb(Disturbance disturbance) {
  ASSIGN_OR_RETURN(const auto dependants, DependantsOf(std::move(disturbance.inputs)));
  std::vector<std::string>& unfetched = disturbance.subjects[Urge::kNothing];
  unfetched.insert(unfetched.end(), dependants.begin(), dependants.end());
  for (auto& [urge, subjects] : disturbance.subjects) {
    for (const std::string& key : subjects) dirty_[key] = std::max(dirty_[key], urge);
    RETURN_IF_ERROR(store::AddDirty(leader_.database, {urge, std::move(subjects)}));
  }
  if (marks_) marks_->insert(marks_->end(), disturbance.marks.begin(), disturbance.marks.end());
  pending_ = true;
  return {};
}

Result<std::vector<std::string>> Round::DependantsOf(std::vector<trust::Input> inputs) {
  std::vector<std::string> dependants;
  if (inputs.empty()) return dependants;
  std::ranges::sort(inputs);
  ASSIGN_OR_RETURN(const auto committed, store::FindDependants(leader_.database, inputs));

  StringSet assessed;
  const auto changed = [&](trust::Input input) {
    return std::ranges::binary_search(inputs, input);
  };
  for (const auto& [key, entry] : docket_) {
    if (entry.generation < 0) continue;
    assessed.insert(key);
    if (entry.generation < generation_ && std::ranges::any_of(entry.row.finding.inputs, changed)) {
      dependants.push_back(key);
    }
  }
  std::ranges::copy_if(committed, std::back_inserter(dependants),
                       [&](const std::string& key) { return !assessed.contains(key); });
  return dependants;
}

// Findings are pure, so until one of its inputs or its own time changes it, a finding is what a new
// assessment would give. Only the fixed point is run again.
Status Round::Renew(const std::vector<std::string>& subjects) {
  RETURN_IF_ERROR(docket_.Load(subjects));
  const absl::Time now = Now();
  for (const std::string& key : subjects) {
    Case& entry = docket_.at(key);
    const bool request_over = entry.row.requested_until && *entry.row.requested_until <= now;
    if (request_over) entry.row.requested_until.reset();
    if (request_over || entry.row.finding.changes_at <= now)
      dirty_.try_emplace(key, Urge::kNothing);
    entry.open = true;
    pending_ = true;
  }
  return {};
}

Status Round::Request(const std::string& did) {
  RETURN_IF_ERROR(docket_.Load({&did, 1}));
  // However short CACHE_TTL is, the requester must get to see the result.
  docket_.at(did).row.requested_until =
      Now() + std::max(leader_.settings.cache_ttl, absl::Seconds(1));
  dirty_.try_emplace(did, Urge::kNothing);
  pending_ = true;
  return {};
}

Status Round::Finish(ledger::Height height) {
  RETURN_IF_ERROR(FetchDirty());
  absl::Time now;
  {
    const PassTimer timer("pass2");
    RETURN_IF_ERROR(AssessDirty());
    now = Now();
    RETURN_IF_ERROR(Settle(leader_.database, docket_, now, leader_.settings.trust_ttl));
  }
  const PassTimer timer("commit");
  return Commit(leader_, docket_, {revision_, now, height}, std::move(marks_));
}

Status Round::FetchDirty() {
  const PassTimer timer("pass1");
  std::map<Urge, std::vector<std::string>> by_urge;
  for (const auto& [key, urge] : dirty_) {
    if (urge != Urge::kNothing) by_urge[urge].push_back(key);
  }
  std::vector<Root> roots;
  for (const auto& [urge, subjects] : by_urge) {
    ASSIGN_OR_RETURN(const auto tracked, KeepTracked(subjects));
    ASSIGN_OR_RETURN(auto more, RootsOfSubjects(leader_.database, revision_, tracked, urge));
    std::ranges::move(more, std::back_inserter(roots));
  }

  Progress progress("DIDs fetched", roots.size());
  for (size_t start = 0; start < roots.size(); start += kRootsPerCrawl) {
    const auto first = std::make_move_iterator(roots.begin() + static_cast<ptrdiff_t>(start));
    const auto count = static_cast<ptrdiff_t>(std::min(kRootsPerCrawl, roots.size() - start));
    RETURN_IF_ERROR(Fetch({first, first + count}, [&](size_t done) {
      return leader_.Tell(progress.Report(start + done));
    }));
  }
  return {};
}

Status Round::Fetch(std::vector<Root> roots, const std::function<Status(size_t)>& on_progress) {
  Crawl crawl(leader_, bus::Priority::kBlock, std::move(roots), &tried_);
  RETURN_IF_ERROR(leader_.Await([&]() -> Result<bool> {
    RETURN_IF_ERROR(crawl.Advance());
    if (on_progress) RETURN_IF_ERROR(on_progress(crawl.finished()));
    return crawl.done();
  }));
  for (const Root& root : crawl.TakeRoots()) spent_[root.subject] = root.spent;
  return Absorb(crawl.TakeAttempts());
}

Result<std::vector<std::string>> Round::KeepTracked(const std::vector<std::string>& subjects) {
  RETURN_IF_ERROR(docket_.Load(subjects));
  std::vector<std::string> dids;
  std::ranges::copy_if(subjects, std::back_inserter(dids), trust::IsDidSubject);
  ASSIGN_OR_RETURN(const auto found, store::FindListed(leader_.database, revision_, dids));
  const StringSet listed(found.begin(), found.end());

  std::vector<std::string> tracked;
  for (const std::string& key : subjects) {
    Case& entry = docket_.at(key);
    const trust::Subject subject = trust::ParseSubject(key);
    entry.listed = listed.contains(key);
    // Whether a VTJSC is still cited is for the commit to say.
    entry.tracked = subject.kind == trust::Subject::Kind::kDid
                        ? entry.listed || entry.row.requested_until > Now()
                        : subject.kind == trust::Subject::Kind::kSchemaCredential ||
                              leader_.rules.FindRegistry(subject.name) != nullptr;
    if (entry.tracked) {
      tracked.push_back(key);
    } else {
      if (!entry.row.finding.keys.empty()) changed_keys_.push_back(trust::input::Keys(key));
      entry.Drop();
    }
  }
  return tracked;
}

// Assessing can make more subjects dirty: the dependants of changed keys, newly cited VTJSCs, and
// the subjects that read a document or an anchor which had to be asked for late.
Status Round::AssessDirty() {
  StringMap<int> late_fetches;
  while (!dirty_.empty()) {
    std::vector<std::string> subjects;
    for (const auto& [key, urge] : std::exchange(dirty_, {})) subjects.push_back(key);
    // Neighbours were fetched together, and are stored together.
    std::ranges::sort(subjects);
    ASSIGN_OR_RETURN(subjects, KeepTracked(subjects));
    ASSIGN_OR_RETURN(auto findings, AssessOnWorkers(leader_, revision_, subjects));

    std::vector<Root> wanted;
    std::vector<trust::AwaitedAnchor> awaited;
    for (trust::Finding& finding : findings) {
      std::ranges::move(finding.awaited, std::back_inserter(awaited));
      finding.awaited.clear();
      std::vector<trust::Link> links = std::exchange(finding.wanted, {});
      if (links.empty() || late_fetches[finding.subject]++ >= kMostLateFetches) continue;
      wanted.push_back({.subject = finding.subject,
                        .links = std::move(links),
                        .spent = spent_[finding.subject]});
    }
    RETURN_IF_ERROR(Accept(std::move(findings)));
    if (!wanted.empty()) RETURN_IF_ERROR(Fetch(std::move(wanted)));
    ASSIGN_OR_RETURN(auto anchors, anchors_.LookUp(std::move(awaited)));
    RETURN_IF_ERROR(Absorb(std::move(anchors)));
  }
  return {};
}

Status Round::Accept(std::vector<trust::Finding> findings) {
  StringSet cited;
  for (trust::Finding& finding : findings) {
    Case& entry = docket_.at(finding.subject);
    if (finding.keys != entry.row.finding.keys) {
      changed_keys_.push_back(trust::input::Keys(finding.subject));
    }
    for (const std::string& url : finding.cited_vtjscs) {
      cited.insert(trust::SchemaCredentialSubject(url));
    }
    entry.Replace(std::move(finding));
    entry.generation = generation_;
  }

  const std::vector<std::string> vtjscs(cited.begin(), cited.end());
  RETURN_IF_ERROR(docket_.Load(vtjscs));
  for (const std::string& key : vtjscs) {
    if (!docket_.at(key).tracked) dirty_.try_emplace(key, Urge::kNothing);
  }
  ASSIGN_OR_RETURN(const auto dependants, DependantsOf(std::exchange(changed_keys_, {})));
  for (const std::string& key : dependants) dirty_.try_emplace(key, Urge::kNothing);
  return {};
}

}  // namespace vtr::ingestor
