#include "sandbox/node.h"

#include "lib/base/file.h"
#include "lib/base/stop.h"
#include "lib/json/write.h"
#include "sandbox/control.h"
#include "sandbox/genesis.h"

// The journal's first entry has the scenario, and sets the timer. Each later one has steps or sets
// the timer again, at a `wall` time and after so many `ticks`.
namespace vtr::sandbox {
namespace {

Result<Scenario> ChooseScenario(const NodeOptions& options, const Journal& journal,
                                const json::Array& entries) {
  if (entries.empty()) return Scenario::Load(options.scenario.empty() ? "demo" : options.scenario);
  const std::string& saved = entries[0]["scenario"].string();
  if (options.scenario.empty()) return Scenario::Parse(journal.path() + " (its scenario)", saved);
  ASSIGN_OR_RETURN(Scenario given, Scenario::Load(options.scenario));
  if (given.text() == saved) return given;
  return Fail(Code::kInvalid,
              "the network in {} was started from another scenario: add --reset to replace it, or "
              "leave out --scenario to go on with it",
              journal.path());
}

absl::Time WholeSeconds(absl::Time time) {
  return absl::FromUnixSeconds(absl::ToUnixSeconds(time));
}

json::Object TimerEntry(absl::Time wall, int64_t ticks, absl::Duration block_time) {
  return {{"wall", vtr::FormatTime(wall)},
          {"ticks", ticks},
          {"block_milliseconds", absl::ToInt64Milliseconds(block_time)}};
}

}  // namespace

Result<std::unique_ptr<Node>> Node::Start(const std::string& folder, const NodeOptions& options) {
  std::unique_ptr<Node> node(new Node());
  node->settings_file_ = folder + "/settings.json";
  ASSIGN_OR_RETURN(node->journal_, Journal::Open(folder + "/journal.jsonl"));
  ASSIGN_OR_RETURN(json::Array entries, options.reset ? json::Array() : node->journal_->Read());
  ASSIGN_OR_RETURN(const Scenario scenario, ChooseScenario(options, *node->journal_, entries));
  // A genesis with no journal is that of the demo, which needs no other record.
  const bool is_new = entries.empty();
  const bool is_reborn = options.reset || (is_new && scenario.name() != "demo");
  ASSIGN_OR_RETURN(const Genesis genesis, is_reborn ? NewGenesis() : FindGenesis(folder));
  if (is_new) {
    entries.emplace_back(TimerEntry(genesis.time, 0, options.block_time))
        .Set("scenario", scenario.text());
  }
  const json::Value first = entries[0];
  const absl::Time born = WholeSeconds(ParseTime(first["wall"].string()).value_or(genesis.time));

  // Nobody hears of the network until its story is told, and nothing is saved unless it can be.
  ASSIGN_OR_RETURN(node->network_, Network::Serve({.folder = folder,
                                                   .web_port = options.web_port,
                                                   .indexer_port = options.indexer_port,
                                                   .host = options.host,
                                                   .now = born,
                                                   .certificates = genesis.certificates,
                                                   .version = options.version,
                                                   .empty_since = scenario.StartAt(born),
                                                   .is_closed = true}));
  node->director_.emplace(*node->network_, scenario.StartAt(born));
  RETURN_IF_ERROR(node->director_->Play(scenario));
  if (is_new) {
    RETURN_IF_ERROR(node->journal_->Clear());
    RETURN_IF_ERROR(SaveGenesis(genesis, folder));
    RETURN_IF_ERROR(node->journal_->Append(first));
  }
  RETURN_IF_ERROR(node->Resume(entries, options.block_time));
  return node;
}

Status Node::Resume(const json::Array& entries, absl::Duration block_time) {
  for (const json::Value& entry : entries) {
    if (Replay(entry)) continue;
    return Fail(Code::kInvalid,
                "{}:{}: it no longer has the effect that it had: start with the same --web-port "
                "and --dialect as then, or with --reset",
                journal_->path(), &entry - entries.data() + 1);
  }
  TickUpTo(TicksDue());
  if (block_time != block_time_) {
    const json::Value entry = TimerEntry(Now(), ticks_, block_time);
    RETURN_IF_ERROR(journal_->Append(entry));
    Replay(entry);
  }
  RETURN_IF_ERROR(SaveSettings());
  network_->indexer().Mount(
      [this](const http::Request& request) { return Control(*this, request); });
  network_->Open();
  if (block_time_ == absl::ZeroDuration()) return {};
  timer_ = std::jthread([this](const std::stop_token& stop) {
    while (Sleep(block_time_ - (Now() - timer_set_) % block_time_, stop)) {
      const std::lock_guard lock(mutex_);
      if (journal_status_.ok()) TickUpTo(TicksDue());
    }
  });
  return {};
}

bool Node::Replay(const json::Value& entry) {
  const OptionalTime wall = ParseTime(entry["wall"].string());
  if (!wall) return false;
  TickUpTo(entry["ticks"].integer().value_or(0));
  if (const auto milliseconds = entry["block_milliseconds"].integer()) {
    timer_set_ = *wall;
    block_time_ = absl::Milliseconds(*milliseconds);
    ticks_ = 0;
    return true;
  }
  const Director::Scene scene = director_->Perform(entry["steps"].array(), *wall);
  director_->Seal();
  return std::ssize(scene.results) == entry["performed"].integer();
}

int64_t Node::TicksDue() const {
  return block_time_ > absl::ZeroDuration() ? (Now() - timer_set_) / block_time_ : 0;
}

void Node::TickUpTo(int64_t ticks) {
  if (ticks > ticks_) network_->ledger().Commit(ticks - std::exchange(ticks_, ticks) - 1);
}

Node::~Node() {
  if (network_) network_->indexer().Mount(nullptr);
}

Result<Node::Receipt> Node::Perform(const json::Array& steps) {
  const std::lock_guard lock(mutex_);
  RETURN_IF_ERROR(journal_status_);
  const absl::Time wall = Now();
  const auto footprint = [&] {
    return std::pair(network_->serial(), director_->stage().hosts.size());
  };
  const auto before = footprint();
  Director::Scene scene = director_->Perform(steps, wall);
  Ledger& ledger = network_->ledger();
  if (!scene.results.empty() || ledger.has_staged_changes() || footprint() != before) {
    journal_status_ = journal_->Append(json::Object{{"wall", vtr::FormatTime(wall)},
                                                    {"ticks", ticks_},
                                                    {"performed", scene.results.size()},
                                                    {"steps", steps}});
    RETURN_IF_ERROR(journal_status_);
    director_->Seal();
    RETURN_IF_ERROR(SaveSettings());
  }
  return Receipt{std::move(scene), ledger.height(), director_->stage().time};
}

Status Node::SaveSettings() {
  const auto settings = network_->Settings();
  if (std::exchange(saved_settings_, settings) == settings) return {};
  json::Object file;
  for (const auto& [name, value] : settings) file.Append(name, value);
  return WriteFile(settings_file_, json::WritePretty(file) + "\n");
}

std::map<std::string, std::string> Node::Settings() const {
  const std::lock_guard lock(mutex_);
  return saved_settings_;
}

std::vector<CastMember> Node::cast() const {
  const std::lock_guard lock(mutex_);
  return director_->stage().cast;
}

std::string Node::DidOf(const std::string& host) const {
  const std::lock_guard lock(mutex_);
  return network_->actor(host).did();
}

json::Object Node::Describe() const {
  const std::lock_guard lock(mutex_);
  return DescribeStage(director_->stage());
}

}  // namespace vtr::sandbox
