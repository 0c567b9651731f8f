#include "lib/keri/threshold.h"

#include <charconv>
#include <numeric>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::keri {
namespace {

// So that no product or sum overflows.
constexpr uint64_t kLargestDenominator = uint64_t{1} << 31;

}  // namespace

std::optional<uint64_t> ReadNumber(const json::Value& value) {
  if (const auto number = value.integer(); number && *number >= 0) return *number;
  const std::string& text = value.string();
  uint64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number, 16);
  if (text != fmt::format("{:x}", number)) return std::nullopt;
  return number;
}

Result<Threshold::Clause> Threshold::ReadWeights(const json::Array& texts) {
  Clause clause;
  std::vector<uint64_t> denominators;
  for (const json::Value& text : texts) {
    const std::vector<std::string_view> parts = Split(text.string(), '/');
    const int64_t above = ParseInt(parts[0]).value_or(-1);
    const int64_t below = parts.size() == 1 ? 1 : ParseInt(parts[1]).value_or(0);
    if (parts.size() > 2 || above < 0 || below < 1 || above > below) {
      return Fail(Code::kInvalid, "{} is not a weight from 0 to 1", Quote(json::Write(text)));
    }
    const auto denominator = static_cast<uint64_t>(below);
    if (denominator > kLargestDenominator ||
        std::lcm(clause.needed, denominator) > kLargestDenominator) {
      return Fail(Code::kLimitExceeded, "the weights are too fine");
    }
    clause.needed = std::lcm(clause.needed, denominator);
    clause.weights.push_back(above);
    denominators.push_back(denominator);
  }
  for (size_t i = 0; i < texts.size(); ++i) clause.weights[i] *= clause.needed / denominators[i];
  return clause;
}

Result<Threshold> Threshold::Read(const json::Value& value, size_t keys) {
  Threshold threshold;
  if (const std::optional<uint64_t> count = ReadNumber(value)) {
    if (*count == 0 && keys == 0) return threshold;
    if (*count > 0) threshold.clauses_ = {{std::vector<uint64_t>(keys, 1), *count}};
  } else if (!value.array().empty() && value.array()[0].is_array()) {
    for (const json::Value& weights : value.array()) {
      ASSIGN_OR_RETURN(threshold.clauses_.emplace_back(), ReadWeights(weights.array()));
    }
  } else {
    ASSIGN_OR_RETURN(threshold.clauses_.emplace_back(), ReadWeights(value.array()));
  }
  size_t weighted = 0;
  for (const Clause& clause : threshold.clauses_) weighted += clause.weights.size();
  if (weighted == keys && threshold.IsMetBy(std::vector(keys, true))) return threshold;
  return Fail(Code::kInvalid, "the threshold {} does not fit {} keys", Quote(json::Write(value)),
              keys);
}

bool Threshold::IsMetBy(const std::vector<bool>& has_signed) const {
  size_t key = 0;
  for (const Clause& clause : clauses_) {
    uint64_t sum = 0;
    for (const uint64_t weight : clause.weights) sum += has_signed[key++] ? weight : 0;
    if (sum < clause.needed) return false;
  }
  return !clauses_.empty();
}

}  // namespace vtr::keri
