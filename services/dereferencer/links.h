#pragma once

#include <string_view>
#include <vector>

#include "lib/trust/link.h"

namespace vtr::dereferencer {

// Where the document that was served for `link` leads.
//
// A URL is fetched once and has one list of links, whoever asked first. Anyone can link another's
// DID document as something else, and a did:webvh shares its URL with every other SCID on its host.
// So a DID document is always read as that of the DID that it names.
std::vector<trust::Link> LinksOf(const trust::Link& link, std::string_view bytes);

}  // namespace vtr::dereferencer
