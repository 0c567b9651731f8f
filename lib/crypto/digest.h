#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// Hashes and random bytes. Everything here is safe from any thread.
namespace vtr::crypto {

// From the weakest to the strongest.
enum class HashAlgorithm { kSha256, kSha384, kSha512 };

// Raw digests.
std::string Hash(HashAlgorithm algorithm, std::string_view bytes);
std::string Sha256(std::string_view bytes);
std::string Sha384(std::string_view bytes);

// A Subresource Integrity value, such as "sha384-" and the digest in padded base64.
std::string Sri(HashAlgorithm algorithm, std::string_view bytes);

// `sri` holds values separated by white space. As in the SRI standard, only those of the strongest
// algorithm count, and one of them must match. Unlike there, having no known algorithm is a
// failure.
bool MatchesSri(std::string_view sri, std::string_view bytes);

// The first 8 bytes of SHA-256, big-endian: the same on every machine, so fit to be stored.
int64_t Fingerprint(std::string_view bytes);

// From the operating system's generator; fit for keys.
std::string RandomBytes(size_t count);

}  // namespace vtr::crypto
