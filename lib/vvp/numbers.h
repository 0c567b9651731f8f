#pragma once

#include <string>
#include <string_view>

#include "lib/json/value.h"

// Telephone numbers, as "+" and digits.
namespace vtr::vvp {

// With or without its "+". Empty if it is not an E.164 number.
std::string ReadPhoneNumber(std::string_view text);
// Of a sip:, sips: or tel: URI. Empty if it names none.
std::string NumberOfUri(std::string_view uri);

// `numbers` is an allocation's: a list `tn`, an inclusive range, or both.
bool Covers(const json::Value& numbers, std::string_view number);
bool IsSubset(const json::Value& numbers, const json::Value& of);

// As in "44".
std::string_view CallingCodeOf(std::string_view number);
// As in "GBR". Empty if it is not known. A code that countries share gives the largest of them.
std::string_view CountryOf(std::string_view number);

}  // namespace vtr::vvp
