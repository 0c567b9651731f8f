#include "lib/http/fields.h"

#include <algorithm>
#include <charconv>

#include "lib/base/text.h"

namespace vtr::http {
namespace {

bool IsToken(std::string_view text) {
  constexpr std::string_view kMarks = "-_.!#$%&'*+^`|~";
  return !text.empty() && std::ranges::all_of(text, [&](char c) {
    return IsAlpha(c) || IsDigit(c) || kMarks.find(c) != std::string_view::npos;
  });
}

std::string DecodeFormText(std::string_view text) {
  std::string decoded;
  decoded.reserve(text.size());
  for (size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      decoded += static_cast<char>(byte);
      i += 2;
    } else {
      decoded += text[i] == '+' ? ' ' : text[i];
    }
  }
  return decoded;
}

}  // namespace

bool EqualsIgnoringCase(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return LowerAscii(x) == LowerAscii(y); });
}

std::optional<std::string_view> FindHeader(const Fields& headers, std::string_view name) {
  for (const Field& header : headers) {
    if (EqualsIgnoringCase(header.name, name)) return header.value;
  }
  return std::nullopt;
}

std::vector<std::string_view> HeaderItems(const Fields& headers, std::string_view name) {
  std::vector<std::string_view> items;
  for (const Field& header : headers) {
    if (!EqualsIgnoringCase(header.name, name)) continue;
    for (const std::string_view item : Split(header.value, ',')) {
      if (!Trim(item).empty()) items.push_back(Trim(item));
    }
  }
  return items;
}

void AppendHeader(std::string_view name, std::string_view value, std::string& out) {
  if (!IsToken(name)) return;
  out.append(name).append(": ").append(value);
  const auto is_control = [](unsigned char c) { return c < 0x20 || c == 0x7f; };
  std::replace_if(out.end() - std::ssize(value), out.end(), is_control, ' ');
  out += "\r\n";
}

Fields ParseQuery(std::string_view query) {
  Fields parameters;
  for (const std::string_view pair : Split(query, '&')) {
    if (pair.empty()) continue;
    const size_t equals = pair.find('=');
    const std::string_view value = equals == std::string_view::npos ? "" : pair.substr(equals + 1);
    parameters.push_back({DecodeFormText(pair.substr(0, equals)), DecodeFormText(value)});
  }
  return parameters;
}

}  // namespace vtr::http
