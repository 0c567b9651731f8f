#pragma once

#include <string>
#include <string_view>

#include "lib/json/value.h"

// PDF's objects (ISO 32000, 7.3), held as JSON values so that reading a damaged one never fails.
// For lib/search's own use.
namespace vtr::search {

// A name is the string "/Name", a string is "(" and its bytes, a reference is "#" and the number of
// its object, and any other word, such as an operator, is itself. A dictionary's keys have no "/".
class PdfScanner {
 public:
  // Each token takes one from `budget`, which scanners share. With none left, all input ends.
  PdfScanner(std::string_view bytes, int64_t& budget) : rest_(bytes), budget_(budget) {}

  bool AtEnd();
  // Null at the end.
  json::Value Next() { return Read(0); }

  std::string_view rest() const { return rest_; }
  // Skips to just after the next `marker`, or to the end, and returns what lay before it.
  std::string_view TakeUntil(std::string_view marker);

 private:
  json::Value Read(int depth);
  json::Array ReadUntil(std::string_view close, int depth);
  std::string ReadLiteralString();
  void ReadEscape(std::string& text);
  json::Value ReadWord();
  bool Skip(std::string_view token);

  std::string_view rest_;
  int64_t& budget_;
};

// The bytes of a PDF string; empty for any other object.
std::string_view PdfBytes(const json::Value& object);

}  // namespace vtr::search
