#pragma once

#include <cstdlib>
#include <filesystem>
#include <memory>
#include <string>

#include "lib/http/client.h"
#include "tests/support/results.h"

namespace vtr::sandbox {

class ScratchFolder {
 public:
  ScratchFolder() {
    if (!mkdtemp(path_.data())) throw std::runtime_error("cannot make " + path_);
  }
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  const std::string& path() const { return path_; }

 private:
  std::string path_ = testing::TempDir() + "vtr-sandbox-XXXXXX";
};

// A client that can reach the servers that a test started.
inline std::unique_ptr<http::Client> LoopbackClient(const std::string& ca_file = "") {
  return test::Must(http::Client::Create(
      {.https_only = false, .guard_addresses = false, .extra_ca_file = ca_file}));
}

}  // namespace vtr::sandbox
