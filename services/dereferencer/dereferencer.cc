#include "services/dereferencer/dereferencer.h"

#include <algorithm>
#include <atomic>

#include "lib/base/complaint.h"
#include "lib/base/mailbox.h"
#include "lib/base/stop.h"
#include "lib/bus/spoke.h"
#include "lib/http/client.h"
#include "lib/store/documents.h"
#include "lib/store/migrate.h"
#include "lib/store/record.h"
#include "services/dereferencer/links.h"

namespace vtr::dereferencer {
namespace {

using bus::v1::FetchOutcome;

constexpr uint32_t kFetchesAtOnce = 384;
constexpr size_t kLongestEtag = 256;

// A finished request on its way to the database.
struct Reply {
  uint64_t task_id = 0;
  trust::Link link;
  bool conditional = false;
  absl::Duration elapsed;
  bool out_of_budget = false;
  Result<http::ClientResponse> response;
};

Result<std::unique_ptr<http::Client>> MakeClient(const config::Settings& settings) {
  http::ClientOptions options{.connect_to = settings.fetch_connect_to,
                              .extra_ca_file = settings.extra_ca_file};
  for (const std::string& text : settings.fetch_allow_cidrs) {
    ASSIGN_OR_RETURN(const http::Cidr cidr, http::ParseCidr(text));
    options.allow_cidrs.push_back(cidr);
  }
  return http::Client::Create(std::move(options));
}

void StartFetch(const bus::v1::Task& task, absl::Duration timeout, http::Client& client,
                Mailbox<Reply>& replies) {
  auto link = store::FromRecord<trust::Link>(task.fetch().link());
  if (!link.ok() || link->urls.empty()) return log::Error("the ingestor sent a malformed task");
  const absl::Time start = absl::Now();
  const absl::Time deadline = start + absl::Milliseconds(task.fetch().budget_ms());
  http::ClientRequest request{.url = link->urls[0],
                              .timeout = timeout,
                              .deadline = deadline,
                              .max_bytes = trust::SizeLimit(link->urls[0])};
  const bool conditional = !task.fetch().etag().empty();
  if (conditional) request.headers.push_back({"If-None-Match", task.fetch().etag()});
  client.Fetch(std::move(request), [=, &replies, id = task.id(), link = *std::move(link)](
                                       Result<http::ClientResponse> response) mutable {
    const absl::Time end = absl::Now();
    const bool late = end + absl::Milliseconds(2) >= deadline;
    replies.Post({id, std::move(link), conditional, end - start, late, std::move(response)});
  });
}

FetchOutcome::Kind Classify(const Reply& reply) {
  if (!reply.response.ok()) {
    if (reply.response.error().code != Code::kUnavailable)
      return FetchOutcome::KIND_LASTING_FAILURE;
    return reply.out_of_budget ? FetchOutcome::KIND_OUT_OF_BUDGET
                               : FetchOutcome::KIND_PASSING_FAILURE;
  }
  const int status = reply.response->status;
  if (status == 200 || status == 203) return FetchOutcome::KIND_FETCHED;
  if (status == 304 && reply.conditional) return FetchOutcome::KIND_NOT_MODIFIED;
  const bool passing = status == 408 || status == 429 || status >= 500;
  return passing ? FetchOutcome::KIND_PASSING_FAILURE : FetchOutcome::KIND_LASTING_FAILURE;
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
    outcome.set_links(store::ToRecord(LinksOf(reply.link, document.body)));
  } else if (!reply.response.ok()) {
    outcome.set_error(reply.response.error().message);
  } else if (outcome.kind() != FetchOutcome::KIND_NOT_MODIFIED) {
    outcome.set_error(fmt::format("the host answered HTTP {}", reply.response->status));
  }
  return outcome;
}

// A write and a report cost about the same for one document as for twenty. With many fetches under
// way it pays to let a few finish; with few, a block is waiting for these very ones.
absl::Duration PauseForBatch(int64_t fetches_under_way) {
  return absl::Milliseconds(fetches_under_way < 32 ? 0
                                                   : std::min<int64_t>(fetches_under_way / 6, 25));
}

// Waits out a database that is down rather than have the documents fetched again.
bool Store(store::Database& database, const std::vector<store::Document>& documents,
           const std::stop_token& stop) {
  for (Complaint complaint("storing documents");;) {
    const Status stored = store::PutDocuments(database, documents);
    if (stored.ok()) return true;
    complaint.Raise(stored.error().message);
    if (!Sleep(absl::Milliseconds(250), stop)) return false;
  }
}

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  Mailbox<Reply> replies;
  std::atomic<int64_t> unreported = 0;
  ASSIGN_OR_RETURN(const auto client, MakeClient(settings));
  store::Database database(settings.database_url, "dereferencer");
  RETURN_IF_ERROR(store::WaitFor(store::CheckFormat, database, stop));

  const auto spoke = bus::Spoke::Start({
      .database_url = settings.database_url,
      .role = bus::v1::ROLE_DEREFERENCER,
      .capacity = kFetchesAtOnce,
      .on_message =
          [&](const bus::v1::FromLeader& message) {
            unreported += message.tasks_size();
            for (const bus::v1::Task& task : message.tasks()) {
              StartFetch(task, settings.fetch_timeout, *client, replies);
            }
          },
  });

  while (!stop.stop_requested()) {
    Sleep(PauseForBatch(unreported - static_cast<int64_t>(replies.size())), stop);
    bus::v1::ToLeader report;
    std::vector<store::Document> documents;
    for (Reply& reply : replies.Take(absl::Seconds(1), stop)) {
      bus::v1::Outcome* outcome = report.add_outcomes();
      outcome->set_id(reply.task_id);
      *outcome->mutable_fetch() = Digest(std::move(reply), documents);
    }
    unreported -= report.outcomes_size();
    if (Store(database, documents, stop)) spoke->Send(std::move(report));
  }
  return {};
}

}  // namespace vtr::dereferencer
