#pragma once

#include <string>

#include "lib/base/result.h"

namespace vtr::tools {

// A JSON document, a DID log, a JWT or a CESR stream, however an editor saved it.
struct InputFile {
  // UTF-8, with plain line feeds and no white space at either end.
  std::string text;
  // Of a did:webvh log: the DID in its last entry.
  std::string log_of;
  bool is_stream = false;
  bool log_poses_as_credential = false;
};

// "-" is standard input. Fails with kInvalid; for a mistake in JSON, with its line and column.
Result<InputFile> ReadInput(const std::string& path);

// The argument of --map. The last "=" parts the two, since a URL can hold one.
struct Mapping {
  std::string name;
  std::string path;
};

Result<Mapping> ReadMapping(const std::string& text);

}  // namespace vtr::tools
