#pragma once

#include "cli/tools/checklist.h"
#include "cli/tools/input_file.h"

namespace vtr::tools {

// `vtr verify` of a CESR stream: its logs, and each credential's SAID, issuance, schema and edges.
// The files that --map names are read with it.
Result<Checklist> ListStream(const InputFile& file, const Call& call);

}  // namespace vtr::tools
