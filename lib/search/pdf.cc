#include "lib/search/pdf.h"

#include <unicode/unistr.h>

#define ZLIB_CONST
#include <zlib.h>

#include <map>
#include <unordered_map>
#include <utility>

#include "lib/base/text.h"
#include "lib/search/pdf_syntax.h"

namespace vtr::search {
namespace {

constexpr int64_t kMostTokens = 1'500'000;
constexpr size_t kMostStreamBytes = 24 << 20;
constexpr size_t kMostTextBytes = 4 << 20;
constexpr size_t kLongestGlyph = 32;

// As much as can be had of a damaged or an overlong stream.
std::string Inflate(std::string_view packed, size_t most) {
  z_stream stream{.next_in = reinterpret_cast<const Bytef*>(packed.data()),
                  .avail_in = static_cast<uInt>(packed.size())};
  std::string bytes;
  for (int status = inflateInit(&stream); status == Z_OK && bytes.size() < most;) {
    bytes.resize(std::min(most, 2 * bytes.size() + 1024));
    stream.next_out = reinterpret_cast<Bytef*>(bytes.data()) + stream.total_out;
    stream.avail_out = bytes.size() - stream.total_out;
    status = inflate(&stream, Z_NO_FLUSH);
  }
  bytes.resize(stream.total_out);
  inflateEnd(&stream);
  return bytes;
}

// The objects of a file. They are found by reading it through, so its index does not matter.
class PdfFile {
 public:
  struct Object {
    json::Value value;
    std::string_view stream;
  };

  explicit PdfFile(std::string_view bytes) {
    ReadObjects(bytes);
    for (const auto& [number, object] : objects_) {
      if (!object.stream.empty() && object.value["Type"].string() == "/ObjStm") Unpack(object);
    }
  }

  const std::map<int64_t, Object>& objects() const { return objects_; }
  PdfScanner Scan(std::string_view bytes) { return {bytes, tokens_}; }
  // Charges for work other than scanning. False once the budget is spent.
  bool Spend() { return --tokens_ > 0; }

  const Object* Find(const json::Value& reference) const {
    const std::string_view text = reference.string();
    if (!text.starts_with('#')) return nullptr;
    const auto found = objects_.find(ParseInt(text.substr(1, 20)).value_or(-1));
    return found == objects_.end() ? nullptr : &found->second;
  }

  const json::Value& Follow(const json::Value& value) const {
    const Object* object = Find(value);
    return object == nullptr ? value : object->value;
  }

  std::string StreamOf(const Object* object) {
    if (object == nullptr || !Spend() || object->stream.size() > stream_bytes_) return "";
    const auto filters = object->value["Filter"].elements();
    if (!filters.empty() && filters[0].string() != "/FlateDecode") return "";
    stream_bytes_ -= object->stream.size();
    if (filters.empty()) return std::string(object->stream);
    std::string bytes = Inflate(object->stream, stream_bytes_);
    stream_bytes_ -= bytes.size();
    return bytes;
  }

 private:
  void ReadObjects(std::string_view bytes) {
    PdfScanner scanner = Scan(bytes);
    // An object starts "NUMBER GENERATION obj".
    int64_t number = 0;
    int64_t generation = 0;
    Object* latest = nullptr;
    while (!scanner.AtEnd()) {
      const json::Value token = scanner.Next();
      if (token.string() == "obj") {
        latest = &(objects_[number] = {scanner.Next()});
      } else if (token.string() == "stream" && latest != nullptr) {
        scanner.TakeUntil("\n");
        latest->stream = scanner.TakeUntil("endstream");
      }
      number = std::exchange(generation, token.integer().value_or(0));
    }
  }

  void Unpack(const Object& container) {
    const std::string bytes = StreamOf(&container);
    const size_t first =
        std::min<size_t>(container.value["First"].integer().value_or(0), bytes.size());
    PdfScanner index = Scan(std::string_view(bytes).substr(0, first));
    PdfScanner body = Scan(std::string_view(bytes).substr(first));
    while (!index.AtEnd()) {
      objects_.try_emplace(index.Next().integer().value_or(0), Object{body.Next()});
      index.Next();
    }
  }

  std::map<int64_t, Object> objects_;
  int64_t tokens_ = kMostTokens;
  size_t stream_bytes_ = kMostStreamBytes;
};

struct PdfFont {
  size_t code_bytes = 1;
  // From a code to its text.
  std::unordered_map<uint32_t, std::string> glyphs;
};

uint32_t CodeOf(std::string_view bytes) {
  uint32_t code = 0;
  for (const unsigned char byte : bytes.substr(0, 2)) code = code << 8 | byte;
  return code;
}

// The text of a UTF-16 string, with `step` added to its last unit.
std::string GlyphText(const json::Value& target, uint32_t step = 0) {
  const std::string_view bytes = PdfBytes(target).substr(0, kLongestGlyph);
  icu::UnicodeString units;
  for (size_t i = 0; i < bytes.size(); i += 2) {
    units.append(
        static_cast<char16_t>(CodeOf(bytes.substr(i)) + (i + 2 < bytes.size() ? 0 : step)));
  }
  std::string text;
  return units.toUTF8String(text);
}

void ReadUnicodeMap(PdfFile& file, std::string_view map, PdfFont& font) {
  PdfScanner scanner = file.Scan(map);
  std::string section;
  while (!scanner.AtEnd()) {
    const json::Value token = scanner.Next();
    const uint32_t code = CodeOf(PdfBytes(token));
    if (PdfBytes(token).empty()) {
      section = token.string();
    } else if (section == "beginbfchar") {
      font.glyphs[code] = GlyphText(scanner.Next());
    } else if (section == "beginbfrange") {
      const uint32_t last = CodeOf(PdfBytes(scanner.Next()));
      const json::Value target = scanner.Next();
      const json::Array& listed = target.array();
      for (uint32_t step = 0; code + step <= last && file.Spend(); ++step) {
        font.glyphs[code + step] =
            step < listed.size() ? GlyphText(listed[step]) : GlyphText(target, step);
      }
    }
  }
}

// Follows the text operators of a file's content streams (ISO 32000, 9.4).
class Typesetter {
 public:
  explicit Typesetter(PdfFile& file) : file_(file) {}

  std::string Take() { return std::move(text_); }

  void Run(std::string_view content, const json::Value& resources) {
    constexpr size_t kMostOperands = 8;
    const json::Value& fonts = file_.Follow(resources["Font"]);
    PdfScanner scanner = file_.Scan(content);
    json::Array operands;
    while (!scanner.AtEnd()) {
      json::Value token = scanner.Next();
      const std::string& word = token.string();
      if (word.empty() || word[0] == '/' || word[0] == '(') {
        if (operands.size() < kMostOperands) operands.push_back(std::move(token));
        continue;
      }
      // The bytes of an inline image.
      if (word == "ID") scanner.TakeUntil("EI");
      if (word == "T*" || word == "'" || word == "\"") text_ += '\n';
      if (!operands.empty()) Apply(word, operands, fonts);
      operands.clear();
    }
    text_ += '\n';
  }

 private:
  void Apply(std::string_view word, const json::Array& operands, const json::Value& fonts) {
    if (word == "Tj" || word == "TJ" || word == "'" || word == "\"") {
      for (const json::Value& piece : operands.back().elements()) Show(piece);
    } else if (word == "Td" || word == "TD") {
      Move(operands.back().number() != 0);
    } else if (word == "Tm") {
      Move(std::exchange(baseline_, operands.back().number()) != operands.back().number());
    } else if (word == "Tf" && operands[0].string().starts_with('/')) {
      Select(file_.Follow(fonts[operands[0].string().substr(1)]));
    }
  }

  // Some programs place each glyph by itself, so a step after a single one is no gap.
  void Move(bool to_another_line) {
    if (to_another_line || glyphs_since_move_ > 1) text_ += ' ';
    glyphs_since_move_ = 0;
  }

  void Select(const json::Value& dictionary) {
    const auto [font, is_new] = fonts_.try_emplace(&dictionary);
    font_ = &font->second;
    if (!is_new) return;
    font_->code_bytes = dictionary["Subtype"].string() == "/Type0" ? 2 : 1;
    ReadUnicodeMap(file_, file_.StreamOf(file_.Find(dictionary["ToUnicode"])), *font_);
  }

  void Show(const json::Value& piece) {
    // In thousandths of the font's size. Kerning is less than this, and a space is more.
    constexpr double kWordGap = 150;
    if (piece.number() <= -kWordGap) text_ += ' ';
    const std::string_view bytes = PdfBytes(piece);
    for (size_t i = 0; i < bytes.size() && text_.size() < kMostTextBytes; i += font_->code_bytes) {
      const uint32_t code = CodeOf(bytes.substr(i, font_->code_bytes));
      if (const auto glyph = font_->glyphs.find(code); glyph != font_->glyphs.end()) {
        text_ += glyph->second;
      } else if (font_->code_bytes == 1) {
        AppendUtf8(code, text_);
      }
      ++glyphs_since_move_;
    }
  }

  PdfFile& file_;
  std::map<const json::Value*, PdfFont> fonts_;
  PdfFont* font_ = &fonts_[nullptr];
  double baseline_ = 0;
  size_t glyphs_since_move_ = 0;
  std::string text_;
};

// A page may inherit them.
const json::Value& ResourcesOf(const PdfFile& file, const json::Value& page) {
  constexpr int kMostAncestors = 16;
  const json::Value* node = &page;
  for (int i = 0; i < kMostAncestors && (*node)["Resources"].is_null(); ++i) {
    node = &file.Follow((*node)["Parent"]);
  }
  return file.Follow((*node)["Resources"]);
}

}  // namespace

std::string PdfText(std::string_view bytes) {
  PdfFile file(bytes);
  Typesetter typesetter(file);
  for (const auto& [number, object] : file.objects()) {
    std::string content;
    if (object.value["Subtype"].string() == "/Form") {
      content = file.StreamOf(&object);
    } else if (object.value["Type"].string() == "/Page") {
      const json::Value& contents = object.value["Contents"];
      const json::Value& list = file.Follow(contents);
      for (const json::Value& part : (list.is_array() ? list : contents).elements()) {
        if (!file.Spend()) break;
        content += file.StreamOf(file.Find(part)) + "\n";
      }
    }
    if (!content.empty()) typesetter.Run(content, ResourcesOf(file, object.value));
  }
  return typesetter.Take();
}

}  // namespace vtr::search
