#include "fuzz/mutate.h"

#include <random>
#include <vector>

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::fuzz {
namespace {

class Mutation {
 public:
  Mutation(json::Value& document, unsigned seed) : random_(seed) { Collect(document); }

  void Apply() {
    json::Value& value = *Pick(values_);
    switch (random_() % 8) {
      case 0:
        value = Donor();
        break;
      case 1:
        value = json::Array{value};
        break;
      case 2:
        value = json::Object{{Word(), value}};
        break;
      default:
        Change(value);
    }
  }

 private:
  void Collect(json::Value& value) {
    values_.push_back(&value);
    if (value.is_string()) words_.push_back(value.string());
    if (value.is_array()) {
      for (json::Value& element : value.mutable_array()) Collect(element);
    } else if (value.is_object()) {
      for (json::Member& member : value.mutable_object()) {
        words_.push_back(member.key);
        Collect(member.value);
      }
    }
  }

  template <typename Range>
  auto Pick(const Range& choices) -> decltype(*choices.begin()) {
    return *(choices.begin() + random_() % choices.size());
  }

  static std::string Mutated(std::string text) {
    constexpr size_t kRoom = 48;
    const size_t size = text.size();
    text.resize(size + kRoom);
    text.resize(LLVMFuzzerMutate(reinterpret_cast<uint8_t*>(text.data()), size, text.size()));
    return CleanUtf8(text);
  }

  // One of the document's, or a new one, which is often a whole entry of the dictionary.
  std::string Word() { return random_() % 2 == 0 ? Pick(words_) : Mutated(""); }

  json::Value Donor() {
    static const json::Value kEdges = *json::Parse(
        R"([null, true, false, 0, 1, -1, 0.5, 1e21, 1e308, 5e-324, 9223372036854775807, [], {}])");
    if (random_() % 3 == 0) return Pick(kEdges.array());
    return random_() % 2 == 0 ? *Pick(values_) : json::Value(Word());
  }

  void Change(json::Value& value) {
    if (value.is_string()) {
      value = Mutated(value.string());
    } else if (value.is_object()) {
      ChangeMembers(value.mutable_object());
    } else if (!value.is_array()) {
      value = Donor();
    } else if (value.array().empty() || random_() % 3 != 0) {
      value.mutable_array().push_back(Donor());
    } else {
      value.mutable_array().erase(value.array().begin() + random_() % value.array().size());
    }
  }

  void ChangeMembers(json::Object& object) {
    if (object.empty() || random_() % 2 == 0) {
      object.Set(Word(), Donor());
      return;
    }
    const json::Member member = Pick(object);
    object.Erase(member.key);
    if (random_() % 2 == 0) object.Set(Word(), member.value);
  }

  std::mt19937 random_;
  std::vector<json::Value*> values_;
  std::vector<std::string> words_ = {""};
};

}  // namespace

std::optional<std::string> MutateJson(std::string_view text, unsigned seed) {
  Result<json::Value> document = json::Parse(text);
  if (!document.ok()) return std::nullopt;
  Mutation(*document, seed).Apply();
  return json::Write(*document);
}

}  // namespace vtr::fuzz
