#pragma once

#include <functional>
#include <memory>
#include <string>

#include "lib/config/settings.h"
#include "services/gateway/core/reader.h"

namespace vtr::gateway {

// What every API stands on: the current view, readers of it, and refresh requests. Safe from any
// thread; the calls return at once, and callbacks run on other threads.
class Core {
 public:
  explicit Core(const config::Settings& settings);
  ~Core();

  std::shared_ptr<const View> view() const;

  // Calls one of the two. `read` may block on the database.
  void Read(const Moment& moment, std::function<void(Reader&)> read,
            std::function<void(const Error&)> fail);

  // Has the DID fetched and evaluated again. `done` is called when the result can be read here.
  void Refresh(const std::string& did, std::function<void(Status)> done);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vtr::gateway
