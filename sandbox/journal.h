#pragma once

#include <memory>
#include <string>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::sandbox {

// A file of JSON lines that is only added to. One process at a time can have it open.
class Journal {
 public:
  // Makes the file if it is absent. Drops a last line that a crash cut short.
  static Result<std::unique_ptr<Journal>> Open(std::string path);
  Journal(const Journal&) = delete;
  ~Journal();

  const std::string& path() const { return path_; }

  Result<json::Array> Read() const;
  // It is on the disk on return.
  Status Append(const json::Value& entry);
  Status Clear();

 private:
  Journal(std::string path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {}
  Error Failure() const;

  const std::string path_;
  const int descriptor_;
};

}  // namespace vtr::sandbox
