#include "lib/crypto/blake3.h"

#include <blake3.h>

namespace vtr::crypto {

std::string Blake3(std::string_view bytes) {
  blake3_hasher hasher;
  blake3_hasher_init(&hasher);
  blake3_hasher_update(&hasher, bytes.data(), bytes.size());
  std::string digest(BLAKE3_OUT_LEN, '\0');
  blake3_hasher_finalize(&hasher, reinterpret_cast<uint8_t*>(digest.data()), digest.size());
  return digest;
}

}  // namespace vtr::crypto
