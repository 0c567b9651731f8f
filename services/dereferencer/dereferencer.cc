#include "services/dereferencer/dereferencer.h"

#include "lib/base/complaint.h"
#include "lib/base/stop.h"
#include "lib/bus/spoke.h"
#include "lib/metrics/worker_monitor.h"
#include "lib/store/documents.h"
#include "lib/store/migrate.h"
#include "lib/store/record.h"
#include "services/dereferencer/fetcher.h"
#include "services/dereferencer/links.h"

namespace vtr::dereferencer {
namespace {

using bus::v1::FetchOutcome;

constexpr uint32_t kFetchesAtOnce = 384;
constexpr size_t kLongestEtag = 256;
constexpr absl::Duration kLongestOutage = absl::Seconds(3);

FetchOutcome::Kind Classify(const Reply& reply) {
  if (reply.HasDocument()) return FetchOutcome::KIND_FETCHED;
  if (reply.IsNotModified()) return FetchOutcome::KIND_NOT_MODIFIED;
  if (!reply.IsPassingFailure()) return FetchOutcome::KIND_LASTING_FAILURE;
  return !reply.response.ok() && reply.out_of_budget ? FetchOutcome::KIND_OUT_OF_BUDGET
                                                     : FetchOutcome::KIND_PASSING_FAILURE;
}

FetchOutcome Digest(Reply reply, std::vector<store::Document>& documents) {
  FetchOutcome outcome;
  outcome.set_kind(Classify(reply));
  outcome.set_elapsed_ms(absl::ToInt64Milliseconds(reply.elapsed));
  if (outcome.kind() == FetchOutcome::KIND_FETCHED) {
    const std::string_view etag = reply.response->header("etag").value_or("");
    if (etag.size() <= kLongestEtag) outcome.set_etag(std::string(etag));
    const auto& document =
        documents.emplace_back(store::MakeDocument(std::move(reply.response->body)));
    outcome.set_document(document.hash);
    outcome.set_document_bytes(std::ssize(document.body));
    outcome.set_links(store::ToRecord(LinksOf(reply.link, document.body)));
  } else if (outcome.kind() != FetchOutcome::KIND_NOT_MODIFIED) {
    outcome.set_error(reply.Cause());
  }
  return outcome;
}

bus::v1::ToLeader Digest(std::vector<Reply> replies, std::vector<store::Document>& documents) {
  bus::v1::ToLeader report;
  for (Reply& reply : replies) {
    bus::v1::Outcome* outcome = report.add_outcomes();
    outcome->set_id(reply.task_id);
    if (!reply.response.ok() && reply.response.error().code == Code::kInternal) {
      outcome->set_fault(reply.response.error().message);
    } else {
      *outcome->mutable_fetch() = Digest(std::move(reply), documents);
    }
  }
  return report;
}

// Waits out a short outage rather than have the documents fetched again.
Status Store(store::Database& database, const std::vector<store::Document>& documents,
             const std::stop_token& stop) {
  const absl::Time deadline = absl::Now() + kLongestOutage;
  while (true) {
    database.DropIfBroken();
    Status stored = store::PutDocuments(database, documents);
    if (stored.ok() || !store::IsDatabaseTrouble(stored.error()) || absl::Now() >= deadline)
      return stored;
    if (!Sleep(absl::Milliseconds(250), stop)) return stored;
  }
}

// Gives back the tasks whose documents could not be stored. Another worker may fare better.
void Retract(bus::v1::ToLeader& report, const Error& error) {
  for (bus::v1::Outcome& outcome : *report.mutable_outcomes()) {
    if (outcome.fetch().kind() != FetchOutcome::KIND_FETCHED) continue;
    outcome.clear_result();
    if (!store::IsDatabaseTrouble(error)) outcome.set_fault(error.message);
  }
}

void Work(Fetcher& fetcher, store::Database& database, bus::Spoke& spoke,
          const std::stop_token& stop) {
  Complaint complaint("storing documents");
  while (!stop.stop_requested()) {
    std::vector<store::Document> documents;
    bus::v1::ToLeader report = Digest(fetcher.NextBatch(stop), documents);
    const Status stored = Store(database, documents, stop);
    if (stop.stop_requested()) return;
    if (!stored.ok()) {
      complaint.Raise(stored.error().message);
      Retract(report, stored.error());
    } else if (!documents.empty()) {
      complaint.Settle();
    }
    if (!report.outcomes().empty()) spoke.Send(std::move(report));
  }
}

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  ASSIGN_OR_RETURN(const auto fetcher, Fetcher::Create(settings));
  store::Database watched(settings.database_url, "monitor", store::kWorkerStatementLimit);
  watched.GiveUpOn(stop);
  ASSIGN_OR_RETURN(const auto monitor,
                   metrics::WorkerMonitor::Start(settings.host, settings.metrics_port,
                                                 [&] { return store::CheckFormat(watched); }));
  store::Database database(settings.database_url, "dereferencer", store::kWorkerStatementLimit);
  database.GiveUpOn(stop);
  RETURN_IF_ERROR(store::WaitFor(store::CheckFormat, database, stop));

  const auto spoke = bus::Spoke::Start({
      .database_url = settings.database_url,
      .role = bus::v1::ROLE_DEREFERENCER,
      .capacity = kFetchesAtOnce,
      .on_message =
          [&](const bus::v1::FromLeader& message) {
            monitor->HeardFromLeader();
            for (const bus::v1::Task& task : message.tasks()) fetcher->Start(task);
          },
  });
  Work(*fetcher, database, *spoke, stop);
  return {};
}

}  // namespace vtr::dereferencer
