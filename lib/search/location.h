#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/json/value.h"

namespace vtr::search {

// The ISO 3166 alpha-2 code for a code of two or three letters, "UK" or an English name, whatever
// its case and accents. Any other text comes back folded.
std::string CountryCode(std::string_view text);

// For display. `country` is a code if the claim names a known country; the rest is as claimed.
struct Location {
  std::string country;
  std::string region;
  std::string city;

  bool empty() const { return country.empty() && region.empty() && city.empty(); }
  bool operator==(const Location&) const = default;
};

// Every place that a credential's claims name, as claimed.
struct Places {
  std::vector<std::string> countries;
  std::vector<std::string> regions;
  std::vector<std::string> cities;
  // Free text, in which a city may be found.
  std::vector<std::string> addresses;
};

Places PlacesIn(const json::Value& claims);

// The first of each.
Location LocationIn(const json::Value& claims);

}  // namespace vtr::search
