#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// libFuzzer's own mutator, which draws on the dictionary and on the comparisons that it has seen.
extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t capacity);

namespace vtr::fuzz {

// `text` with one value changed, added, moved or removed; nothing if it is not JSON. Changing bytes
// at random seldom leaves JSON whole, and so seldom reaches the code that reads the values.
std::optional<std::string> MutateJson(std::string_view text, unsigned seed);

}  // namespace vtr::fuzz
