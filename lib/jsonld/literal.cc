#include "lib/jsonld/literal.h"

#include <charconv>
#include <cmath>

#include "lib/base/text.h"
#include "lib/json/write.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

// As in "1.5E-3". Signers round to 16 digits with JavaScript's toExponential, which takes a tie
// away from zero where C takes it to even.
std::string FormatDouble(double number) {
  if (number == 0) return "0.0E0";
  constexpr size_t kDigits = 16;
  const std::string exact = fmt::format("{:.60e}", std::abs(number));
  int64_t significand = *ParseInt(exact[0] + exact.substr(2, kDigits - 1));
  if (exact[kDigits + 1] >= '5') ++significand;

  const size_t sign = exact.find('e') + 1;
  int64_t exponent = *ParseInt(exact.substr(exact[sign] == '+' ? sign + 1 : sign));
  std::string digits = std::to_string(significand);
  if (digits.size() > kDigits) ++exponent;
  while (digits.size() > 2 && digits.back() == '0') digits.pop_back();
  return fmt::format("{}{}.{}E{}", number < 0 ? "-" : "", digits[0], digits.substr(1), exponent);
}

std::optional<double> ParseDouble(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || !std::isfinite(number)) return std::nullopt;
  return number;
}

RdfLiteral Typed(std::string text, std::string_view datatype, std::string_view otherwise) {
  if (datatype.empty()) datatype = otherwise;
  return {{Term::Kind::kLiteral, std::move(text),
           datatype == kXsdString ? std::string() : std::string(datatype)}};
}

RdfLiteral NumberLiteral(double number, std::string_view datatype, Dialect dialect) {
  const bool whole = std::trunc(number) == number;
  if (datatype != kXsdDouble && std::abs(number) < 1e21) {
    if (whole) return Typed(fmt::format("{:.0f}", number == 0 ? 0 : number), datatype, kXsdInteger);
    // jsonld.js knows a fraction by its decimal point, so it takes 1e-7 for an integer.
    if (dialect == Dialect::kJsonLdJs &&
        json::FormatNumber(number).find('.') == std::string::npos) {
      return {Typed(number < 0 ? "-0" : "0", datatype, kXsdInteger).term, true};
    }
  }
  return Typed(FormatDouble(number), datatype, kXsdDouble);
}

bool IsWritable(const Literal& literal, Dialect dialect) {
  // jsonld.js writes any tag. One with white space could pass for further quads, and so let a
  // holder hide signed statements inside it.
  if (dialect == Dialect::kJsonLdJs) return !HasWhiteSpace(literal.language);
  const std::string& datatype = literal.datatype.iri;
  return (literal.language.empty() || IsWellFormedLanguage(literal.language)) &&
         (datatype.empty() || datatype == "@json" || IsWellFormedIri(datatype));
}

}  // namespace

std::optional<RdfLiteral> ToRdfLiteral(const Literal& literal, Dialect dialect) {
  if (!IsWritable(literal, dialect)) return std::nullopt;
  const json::Value& value = *literal.value;
  const std::string& datatype = literal.datatype.iri;
  if (datatype == "@json") return Typed(json::Canonicalize(value), kRdfJson, kRdfJson);
  if (value.is_bool()) return Typed(value.is_true() ? "true" : "false", datatype, kXsdBoolean);
  if (value.is_number()) return NumberLiteral(value.number(), datatype, dialect);
  // jsonld.js also normalises a double that is given as a string.
  if (datatype == kXsdDouble && dialect == Dialect::kJsonLdJs) {
    if (const auto number = ParseDouble(value.string())) {
      return NumberLiteral(*number, datatype, dialect);
    }
  }
  RdfLiteral text = Typed(value.string(), datatype, kXsdString);
  text.term.language = literal.language;
  return text;
}

}  // namespace vtr::jsonld
