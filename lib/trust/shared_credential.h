#pragma once

#include <memory>

#include "lib/trust/inquiry.h"

// VTJSCs and status lists are each read and verified once, however many DIDs refer to them.
namespace vtr::trust {

// Fails only when the document is not at hand; one that cannot be read is a result.
Result<std::shared_ptr<const SharedCredential>> FindSharedCredential(Inquiry& inquiry,
                                                                     Link::Kind kind,
                                                                     const std::string& url);

// `shared` must have been read.
Status VerifySharedCredential(Inquiry& inquiry, const SharedCredential& shared,
                              const did::Document& issuer);

// Verifies `shared` and reads its bits, as the status list at `url`.
std::shared_ptr<const Result<credential::StatusList>> ReadSharedStatusList(
    Inquiry& inquiry, const SharedCredential& shared, const did::Document& issuer,
    const std::string& url);

}  // namespace vtr::trust
