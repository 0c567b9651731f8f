#include <unicode/unistr.h>

#include <algorithm>
#include <charconv>

#include "lib/base/text.h"
#include "lib/search/pdf.h"
#include "lib/search/text.h"

namespace vtr::search {
namespace {

std::string AsUtf8(std::string_view bytes) {
  std::string converted;
  bytes = DecodeText(bytes, converted);
  if (IsUtf8(bytes)) return std::string(bytes);
  // What is called Latin-1 on the web.
  std::string text;
  return icu::UnicodeString(bytes.data(), bytes.size(), "windows-1252").toUTF8String(text);
}

bool IsBinary(std::string_view text) {
  const std::string_view start = text.substr(0, 4096);
  const size_t controls = std::ranges::count_if(
      start, [](unsigned char c) { return c < ' ' && (c < '\t' || c > '\r'); });
  return controls * 50 > start.size();
}

bool IsHtml(std::string_view lower) {
  lower = Trim(lower);
  return lower.starts_with('<') && lower.find('>') != lower.npos &&
         (lower.starts_with("<!doctype") || lower.find("</") != lower.npos ||
          lower.starts_with("<html"));
}

// Words are folded, so "eacute" needs only to become "e". What is not a letter sets words apart.
std::string EntityText(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    uint32_t code = 0;
    std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
    std::string text;
    const bool valid = code != 0 && code <= 0x10FFFF && !U_IS_SURROGATE(code);
    AppendUtf8(valid ? code : ' ', text);
    return text;
  }
  static constexpr std::pair<std::string_view, std::string_view> kNamed[] = {
      {"amp", "&"},    {"lt", "<"},  {"gt", ">"},     {"quot", "\""},
      {"apos", "'"},   {"shy", ""},  {"szlig", "ss"}, {"aelig", "ae"},
      {"oelig", "oe"}, {"eth", "d"}, {"thorn", "th"}};
  for (const auto& [known, text] : kNamed) {
    if (LowerAscii(name) == known) return std::string(text);
  }
  for (const std::string_view accent : {"acute", "grave", "circ", "uml", "tilde", "ring", "cedil",
                                        "slash", "caron", "strok", "ogon"}) {
    if (name.substr(1) == accent) return std::string(1, name[0]);
  }
  return " ";
}

// Tags that may fall in the middle of a word.
bool IsInline(std::string_view tag) {
  constexpr std::string_view kInline[] = {"b", "i", "u", "em", "strong", "span", "mark", "wbr"};
  return std::ranges::find(kInline, tag) != std::end(kInline);
}

size_t Past(std::string_view text, std::string_view end, size_t from) {
  const size_t found = text.find(end, from);
  return found == text.npos ? text.size() : found + end.size();
}

// The place after the tag that starts at `at`. A quoted attribute may hold a ">".
size_t PastTag(std::string_view html, size_t at) {
  while (at < html.size() && html[at] != '>') {
    const std::string_view two = html.substr(at, 2);
    at = two == "=\"" || two == "='" ? Past(html, two.substr(1), at + 2) : at + 1;
  }
  return std::min(at + 1, html.size());
}

// Returns the place after the markup that starts at `at`.
size_t SkipMarkup(std::string_view lower, size_t at, std::string& text) {
  if (lower.substr(at).starts_with("<!--")) return Past(lower, "-->", at + 4);
  const bool closes = lower[at + 1] == '/';
  std::string tag;
  for (size_t i = at + (closes ? 2 : 1); i < lower.size() && IsAlpha(lower[i]); ++i)
    tag += lower[i];
  if (!IsInline(tag)) text += ' ';
  const bool is_code = !closes && (tag == "script" || tag == "style");
  return PastTag(lower, is_code ? Past(lower, "</" + tag, at) : at);
}

std::string HtmlText(std::string_view html, std::string_view lower) {
  constexpr size_t kLongestEntity = 12;
  std::string text;
  for (size_t at = 0; at < html.size();) {
    const char next = at + 1 < html.size() ? html[at + 1] : ' ';
    const size_t entity = html[at] == '&' && (IsAlpha(next) || next == '#')
                              ? html.substr(at, kLongestEntity).find_first_of("; <&", 1)
                              : html.npos;
    if (html[at] == '<' && (IsAlpha(next) || next == '/' || next == '!' || next == '?')) {
      at = SkipMarkup(lower, at, text);
    } else if (entity != html.npos && html[at + entity] == ';') {
      text += EntityText(html.substr(at + 1, entity - 1));
      at += entity + 1;
    } else {
      text += html[at++];
    }
  }
  return text;
}

}  // namespace

std::string ReadableText(std::string_view bytes) {
  if (Trim(bytes).starts_with("%PDF-")) return PdfText(bytes);
  std::string text = AsUtf8(bytes);
  if (IsBinary(text)) return "";
  const std::string lower = LowerAscii(text);
  return IsHtml(lower) ? HtmlText(text, lower) : text;
}

}  // namespace vtr::search
