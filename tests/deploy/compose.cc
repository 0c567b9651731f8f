#include "tests/deploy/compose.h"

#include <algorithm>

namespace vtr::test {
namespace {

namespace fs = std::filesystem;

// The rest of the Dockerfile's last line that starts with `instruction`.
std::string ImageSays(const std::string& instruction) {
  const std::string text = Must(ReadFile(VTR_SOURCE_DIR "/deploy/Dockerfile"));
  const size_t start = text.rfind("\n" + instruction + " ") + instruction.size() + 2;
  return text.substr(start, text.find('\n', start) - start);
}

Environment ReadAssignments(std::string_view text, char separator) {
  Environment environment;
  for (const std::string_view entry : Split(Trim(text), separator)) {
    const size_t equals = entry.find('=');
    environment.emplace(entry.substr(0, equals), entry.substr(equals + 1));
  }
  return environment;
}

std::string PathWith(const std::string& folder) {
  return folder + ":" + config::ReadEnvironment()["PATH"];
}

}  // namespace

Compose::Compose() : database_(Must(supervisor::PostgresFolder::Claim(Path("database"), {}))) {
  fs::copy(VTR_SOURCE_DIR "/docker-compose.yml", Path(""));
}

Compose::~Compose() {
  programs_.clear();
  Down();
}

const json::Value& Compose::Config() {
  OutputOf({"sh", "-c", R"(cd "$0" && docker-compose config >resolved.yml)", Path("")});
  const std::string text =
      OutputOf({VTR_SOURCE_DIR "/node_modules/.bin/js-yaml", Path("resolved.yml")});
  services_ = Json(ReplaceAll(text, "$$", "$"))["services"];
  return services_;
}

// The process id keeps test programs that run at once apart.
std::string Compose::AddressOf(const std::string& service, int replica) const {
  const json::Object& all = services_.object();
  const auto index = std::ranges::find(all, service, &json::Member::key) - all.begin();
  return fmt::format("127.{}.{}.{}", 1 + getpid() / 256 % 254, getpid() % 256,
                     1 + 10 * index + replica);
}

std::string Compose::Localize(const Container& container, std::string text) const {
  const std::string postgres = AddressOf("postgres", 0);
  std::vector<std::pair<std::string, std::string>> names = {
      {"HOST=0.0.0.0", "HOST=" + container.address},
      {"HOST=postgres", "HOST=" + postgres},
      {"host=postgres", "host=" + postgres},
      {"/sandbox:", "/" + AddressOf("sandbox", 0) + ":"},
      {":sandbox:", ":" + AddressOf("sandbox", 0) + ":"},
      {"172.16.0.0/12", "127.0.0.0/8"}};  // Where Docker's networks are.
  for (const json::Value& volume : services_[container.service]["volumes"].array()) {
    const std::vector<std::string_view> parts = Split(volume.string(), ':');
    const fs::path source = fs::path(Path("")) / parts.at(0);
    fs::create_directories(source);
    names.emplace_back(parts.at(1), source);
  }
  for (const auto& [inside, here] : names) text = ReplaceAll(std::move(text), inside, here);
  return text;
}

std::vector<std::string> Compose::Localize(const Container& container,
                                           const json::Array& words) const {
  std::vector<std::string> local;
  for (const json::Value& word : words) {
    local.push_back(word == "vtr" ? VTR_PROGRAM : Localize(container, word.string()));
  }
  return local;
}

std::vector<std::string> Compose::CommandOf(const Container& container) const {
  const json::Value& service = services_[container.service];
  json::Array words = service["entrypoint"].array();
  if (words.empty()) words = Json(ImageSays("ENTRYPOINT")).array();
  std::ranges::copy(service["command"].array(), std::back_inserter(words));
  return Localize(container, words);
}

Environment Compose::EnvironmentOf(const Container& container) const {
  std::string lines = ReplaceAll(ImageSays("ENV"), " ", "\n");
  for (const auto& [name, value] : services_[container.service]["environment"].object()) {
    if (value.is_null()) continue;
    lines += fmt::format("\n{}={}", name, value.is_string() ? value.string() : json::Write(value));
  }
  return With(ReadAssignments(Localize(container, lines), '\n'),
              {{"PATH", PathWith(fs::path(VTR_PROGRAM).parent_path())}});
}

void Compose::Up(const std::map<std::string, int>& scale) {
  Config();
  for (const auto& [service, definition] : services_.object()) {
    if (definition["profiles"].is_null() || scale.contains(service)) Start(service, scale);
  }
  for (const auto& [service, definition] : services_.object()) AwaitHealth(service);
}

void Compose::Start(const std::string& service, const std::map<std::string, int>& scale) {
  if (!AddressesOf(service).empty()) return;
  const json::Object& needs = services_[service]["depends_on"].object();
  for (const auto& [needed, terms] : needs) Start(needed, scale);
  for (const auto& [needed, terms] : needs) {
    if (terms["condition"] == "service_healthy") AwaitHealth(needed);
  }
  const int64_t count = scale.contains(service) ? scale.at(service)
                                                : services_[service]["scale"].integer().value_or(1);
  for (int replica = 0; replica < count; ++replica) {
    Launch(containers_.emplace_back(service, AddressOf(service, replica)));
  }
}

void Compose::Launch(const Container& container) {
  if (container.service == "postgres") return LaunchPostgres(container);
  programs_.try_emplace(container.address, CommandOf(container), EnvironmentOf(container),
                        transcript_);
}

// Does what the image's entry point does with its three variables.
void Compose::LaunchPostgres(const Container& container) {
  const std::string programs = Must(supervisor::FindPostgres());
  const std::string inner = supervisor::PostgresFolder::InnerPath();
  const std::string data = "-D" + inner + "/data";
  Environment given = EnvironmentOf(container);
  if (!fs::exists(database_.path() + "/data")) {
    Must(WriteFile(database_.path() + "/password", given["POSTGRES_PASSWORD"]));
    fs::permissions(database_.path() + "/password", fs::perms::others_read, fs::perm_options::add);
    const std::string script = R"(
      "$0/initdb" "$1" --username="$2" --pwfile="$3" --auth=scram-sha-256 --locale=C.UTF-8 --no-sync &&
      echo "CREATE DATABASE $4" | "$0/postgres" --single "$1" postgres)";
    const auto setup =
        Must(database_.Run({"sh", "-c", script, programs, data, given["POSTGRES_USER"],
                            inner + "/password", given["POSTGRES_DB"]}));
    if (setup->Wait(absl::InfiniteFuture())->code != 0) Must(Status(database_.Complaint("initdb")));
  }
  std::vector<std::string> argv = Localize(container, services_["postgres"]["command"].array());
  argv[0] = programs + "/" + argv[0];
  argv.insert(argv.end(), {data, "-h", container.address, "-k", "", "--fsync=off"});
  postgres_ = Must(database_.Run(std::move(argv)));
}

void Compose::AwaitHealth(const std::string& service) {
  const json::Array& test = services_[service]["healthcheck"]["test"].array();
  for (const std::string& address : AddressesOf(service)) {
    const Container container = {service, address};
    const std::vector<std::string> check =
        Localize(container, json::Array(test.begin() + 1, test.end()));
    Outcome last;
    const bool healthy = Eventually([&] {
      for (auto& [other, program] : programs_) program.CheckRunning();
      last = RunToEnd(check, EnvironmentOf(container));
      if (last.code != 0) absl::SleepFor(absl::Milliseconds(250));  // Each try is a process.
      return last.code == 0;
    });
    if (!healthy) throw std::runtime_error(service + " is not healthy: " + last.output);
  }
}

void Compose::Restart(const std::string& service) {
  for (const std::string& address : AddressesOf(service)) {
    EXPECT_EQ(programs_.at(address).Stop(), 0);
    programs_.erase(address);
    Launch({service, address});
  }
  AwaitHealth(service);
}

void Compose::Down() {
  for (auto& [address, program] : programs_) program.Signal(SIGTERM);
  for (auto& [address, program] : programs_) EXPECT_EQ(program.Wait(), 0);
  programs_.clear();
  containers_.clear();
  if (!postgres_) return;
  postgres_->Signal(SIGINT);
  postgres_->Wait(Now() + absl::Minutes(1));
  postgres_.reset();
}

std::vector<std::string> Compose::AddressesOf(const std::string& service) const {
  std::vector<std::string> addresses;
  for (const Container& container : containers_) {
    if (container.service == service) addresses.push_back(container.address);
  }
  return addresses;
}

Environment Compose::ProgramEnvironment(const std::string& service) const {
  const Scratch tools;
  Must(WriteFile(tools.Path("vtr"), "#!/bin/sh\nexec env -u PATH -u PWD -u SHLVL -u _\n"));
  fs::permissions(tools.Path("vtr"), fs::perms::owner_all);
  const Container container = {service, AddressOf(service, 0)};
  const Environment given = With(EnvironmentOf(container), {{"PATH", PathWith(tools.Path(""))}});
  Environment received = ReadAssignments(OutputOf(CommandOf(container), given), '\n');
  // The harness hands these to every program.
  std::erase_if(received, [](const auto& item) { return item.first.ends_with("SAN_OPTIONS"); });
  return received;
}

}  // namespace vtr::test
