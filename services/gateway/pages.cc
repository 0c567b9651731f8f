#include "services/gateway/pages.h"

#include <algorithm>

#include "lib/base/embedded.h"
#include "lib/base/text.h"
#include "lib/crypto/digest.h"

namespace vtr::gateway {

// Each is there again as NAME.gz.
std::span<const EmbeddedFile> PageFiles();

namespace {

using Pair = std::pair<std::string_view, std::string_view>;

constexpr std::string_view kAssets = "/assets/";
constexpr Pair kPageNames[] = {{"/", "explorer.html"},
                               {"/graphiql", "graphiql.html"},
                               {"/docs", "docs.html"},
                               {"/openapi.json", "openapi.json"}};
constexpr Pair kPageTypes[] = {{".html", "text/html; charset=utf-8"},
                               {".js", "text/javascript; charset=utf-8"},
                               {".css", "text/css; charset=utf-8"},
                               {".svg", "image/svg+xml"},
                               {".json", "application/json"}};

// All that the pages show comes from strangers. Only our own script files run, and nothing is
// loaded from or sent to another host.
constexpr std::string_view kPolicy =
    "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; ";
constexpr std::string_view kOwnPolicy =
    "style-src 'self'; img-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
// GraphiQL and Swagger UI write styles, and hold their fonts and icons inline.
constexpr std::string_view kViewerPolicy =
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src data:";

const EmbeddedFile* FileNamed(std::string_view name) {
  const auto files = PageFiles();
  const auto found = std::ranges::find(files, name, &EmbeddedFile::name);
  return found != files.end() ? &*found : nullptr;
}

const EmbeddedFile* FileAt(std::string_view path) {
  const auto* page = std::ranges::find(kPageNames, path, &Pair::first);
  if (page != std::end(kPageNames)) return FileNamed(page->second);
  if (!path.starts_with(kAssets) || path.ends_with(".gz") || path.ends_with(".html"))
    return nullptr;
  return FileNamed(path.substr(kAssets.size()));
}

bool TakesGzip(const http::Request& request) {
  std::string codings = LowerAscii(request.header("accept-encoding").value_or(""));
  std::erase(codings, ' ');
  return std::ranges::any_of(Split(codings, ','), [](std::string_view coding) {
    constexpr std::string_view kWeighted = "gzip;q=";
    return coding == "gzip" ||
           (coding.starts_with(kWeighted) && coding.find_first_of("123456789") != coding.npos);
  });
}

}  // namespace

bool IsPage(std::string_view path) { return FileAt(path) != nullptr; }

http::Response ServePage(const http::Request& request) {
  const EmbeddedFile& file = *FileAt(request.path);
  const std::string_view packed = FileNamed(fmt::format("{}.gz", file.name))->bytes;
  // A gzip stream ends with the checksum and the length of its content.
  const std::string tag = fmt::format(
      "W/\"{:x}\"", static_cast<uint64_t>(crypto::Fingerprint(packed.substr(packed.size() - 8))));
  const auto* type = std::ranges::find_if(
      kPageTypes, [&](const Pair& each) { return file.name.ends_with(each.first); });
  http::Response response{
      .content_type = std::string(type->second),
      .headers = {{"Content-Security-Policy",
                   fmt::format("{}{}", kPolicy, request.path == "/" ? kOwnPolicy : kViewerPolicy)},
                  {"X-Content-Type-Options", "nosniff"},
                  {"Referrer-Policy", "no-referrer"},
                  {"Cache-Control", "no-cache"},
                  {"Vary", "Accept-Encoding"},
                  {"ETag", tag}}};
  if (request.header("if-none-match") == tag) {
    response.status = 304;
  } else if (TakesGzip(request)) {
    response.headers.push_back({"Content-Encoding", "gzip"});
    response.body = packed;
  } else {
    response.body = file.bytes;
  }
  return response;
}

}  // namespace vtr::gateway
