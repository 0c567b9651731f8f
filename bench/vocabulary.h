#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <string>

namespace vtr::bench {

struct Town {
  const char* name;
  const char* country;
};

// Invents names, prose and places. As in real text, a few words and towns are common and most are
// rare. The same seed gives the same ones.
class Vocabulary {
 public:
  explicit Vocabulary(uint64_t seed) : random_(seed) {}

  size_t Below(size_t bound) { return random_() % bound; }
  bool OneIn(size_t count) { return Below(count) == 0; }
  // Below `bound`, with a chance that falls as the inverse of the number.
  size_t Ranked(size_t bound);
  const char* Pick(std::span<const char* const> words) { return words[Ranked(words.size())]; }

  // A capitalised word, one of 260,000.
  std::string Surname();
  std::string GivenName();
  // Lower-case words out of 20,000.
  std::string Prose(size_t words);
  Town AnyTown();
  std::string AddressIn(const Town& town);

 private:
  std::mt19937_64 random_;
};

}  // namespace vtr::bench
