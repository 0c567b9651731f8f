#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// The fuzz targets. Each gives one input to a family of parsers, and checks what they make of it.
// scripts/fuzz runs them under libFuzzer, and the tests run them on their seeds.
namespace vtr::fuzz {

struct Target {
  std::string_view name;
  // Throws std::logic_error when a property does not hold.
  void (*run)(std::string_view input);
  // Where the parsers are. The strings in these folders make the fuzzer's dictionary.
  std::string_view folders;
  // Seeds that cannot be written by hand, such as signed ones. May be null.
  std::vector<std::string> (*make_seeds)() = nullptr;
};

std::span<const Target> Targets();

// Those that it makes, and those in fuzz/seeds/NAME.txt, where a line of "====" sets them apart.
std::vector<std::string> SeedsOf(const Target& target);

// Throws unless `holds`.
void Ensure(bool holds, std::string_view property);

// The rest of `input` is what follows the first `separator`, and is empty if there is none.
std::string_view TakeUntil(std::string_view separator, std::string_view& input);

void FuzzCesr(std::string_view input);
void FuzzCredential(std::string_view input);
void FuzzDid(std::string_view input);
void FuzzGraphql(std::string_view input);
void FuzzJson(std::string_view input);
void FuzzJsonLd(std::string_view input);
void FuzzJsonSchema(std::string_view input);
void FuzzLedger(std::string_view input);
void FuzzRequest(std::string_view input);
void FuzzSearch(std::string_view input);
void FuzzSettings(std::string_view input);
void FuzzText(std::string_view input);

std::vector<std::string> CesrSeeds();
std::vector<std::string> CredentialSeeds();
std::vector<std::string> DidSeeds();
std::vector<std::string> GraphqlSeeds();
std::vector<std::string> SearchSeeds();

}  // namespace vtr::fuzz
