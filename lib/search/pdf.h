#pragma once

#include <string>
#include <string_view>

namespace vtr::search {

// The text that a PDF's pages and forms draw, in the order of the file, as far as fixed bounds on
// work and memory allow. It reads plain and Flate streams, object streams and ToUnicode maps, and
// takes a font without such a map for Latin-1. It does not read encrypted files, scans, other
// filters, annotations, or composite fonts that have no map. Never fails.
std::string PdfText(std::string_view bytes);

}  // namespace vtr::search
