#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/supervisor/postgres_folder.h"
#include "tests/deploy/commands.h"

namespace vtr::test {

// Runs docker-compose.yml, as `docker-compose config` resolves it, with no container engine. A
// container is a process with a loopback address of its own, and a volume is a folder; nothing in
// its command, environment or health check changes but those names. The image's entry point and
// variables come from deploy/Dockerfile, and the machine's PostgreSQL stands in for that image.
class Compose {
 public:
  Compose();
  ~Compose();

  // A path in the project's folder, where `.env` goes.
  std::string Path(std::string_view name) const { return folder_.Path(name); }

  // Reads the files again, as Up does, and gives the services by name.
  const json::Value& Config();

  // Starts each service once those that it depends on are healthy, and waits until all are.
  void Up(const std::map<std::string, int>& scale = {});
  void Restart(const std::string& service);
  // Keeps the volumes.
  void Down();

  // The address of each of the service's containers.
  std::vector<std::string> AddressesOf(const std::string& service) const;
  // What the service's entry point hands to the program, less the shell's own variables.
  Environment ProgramEnvironment(const std::string& service) const;

 private:
  struct Container {
    std::string service;
    std::string address;
  };

  std::string AddressOf(const std::string& service, int replica) const;
  std::string Localize(const Container& container, std::string text) const;
  std::vector<std::string> Localize(const Container& container, const json::Array& words) const;
  std::vector<std::string> CommandOf(const Container& container) const;
  Environment EnvironmentOf(const Container& container) const;

  void Start(const std::string& service, const std::map<std::string, int>& scale);
  void Launch(const Container& container);
  void LaunchPostgres(const Container& container);
  void AwaitHealth(const std::string& service);

  Scratch folder_;
  Transcript transcript_;
  json::Value services_;
  std::vector<Container> containers_;
  supervisor::PostgresFolder database_;
  std::unique_ptr<supervisor::Process> postgres_;
  std::map<std::string, Program> programs_;  // By address.
};

}  // namespace vtr::test
