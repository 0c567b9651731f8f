// `vtr verify-call`.

#include "cli/tools/checklist.h"
#include "cli/tools/input_file.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/cesr/primitive.h"
#include "lib/config/json_syntax.h"
#include "lib/vvp/pipeline.h"
#include "lib/vvp/web.h"

namespace vtr::tools {
namespace {

Result<vvp::Fetch> FetchFromFiles(const std::vector<std::string>& maps) {
  std::map<std::string, std::string> files;
  for (const std::string& map : maps) {
    ASSIGN_OR_RETURN(const Mapping mapping, ReadMapping(map));
    // UTF-16 doubles the size. The stream's own limit is the pipeline's to report.
    Result<std::string> bytes = ReadFile(mapping.path, 4 * cesr::kLargestStream);
    if (!bytes.ok()) return Error{Code::kInvalid, bytes.error().message};
    files[mapping.name] = *std::move(bytes);
  }
  return [files = std::move(files)](vvp::Resource, const std::vector<std::string>& urls) {
    std::vector<Result<std::string>> answers;
    for (const std::string& url : urls) {
      const auto file = files.find(url);
      if (file != files.end()) {
        answers.emplace_back(file->second);
      } else {
        answers.emplace_back(Fail(Code::kNotFound, "no --map gives {}", url));
      }
    }
    return answers;
  };
}

Result<absl::Time> TimeOfCall(const std::string& text) {
  if (text.empty()) return Now();
  if (const std::optional<int64_t> seconds = ParseInt(text)) return absl::FromUnixSeconds(*seconds);
  if (const OptionalTime time = ParseTime(text)) return *time;
  return Fail(Code::kInvalid, "--at takes Unix seconds or an RFC 3339 time, not {}", Quote(text));
}

Result<vvp::Call> CapturedCall(const Options& options) {
  ASSIGN_OR_RETURN(const InputFile file, ReadInput(options.file));
  ASSIGN_OR_RETURN(const json::Value body, config::ParseHandwritten(file.text, options.file));
  Result<vvp::Call> call = vvp::ReadCall(body);
  if (!call.ok()) return Fail(Code::kInvalid, "{}: {}", options.file, call.error().message);
  ASSIGN_OR_RETURN(call->now, TimeOfCall(options.at));
  // It may have been copied with its name.
  const bool is_named = LowerAscii(options.identity).starts_with("vvp-identity:");
  call->identity = options.identity.substr(is_named ? options.identity.find(':') + 1 : 0);
  if (options.callee) {
    call->party = vvp::Call::Party::kCallee;
    RETURN_IF_ERROR(vvp::RequireDialog(*call));
  }
  return call;
}

void ShowClaim(const Console& console, const vvp::Claim& claim, const std::string& indent) {
  if (!claim.rule.empty()) {
    console.Line(fmt::format("{}{} {}{}", indent, MarkOf(console, Name(claim.status)), claim.rule,
                             claim.required ? "" : " (optional)"));
  } else if (claim.status != vvp::kValid && !claim.detail.empty()) {
    console.Line(indent +
                 Inert(claim.code.empty() ? claim.detail : claim.code + ": " + claim.detail));
  }
  for (const vvp::Claim& child : claim.children) ShowClaim(console, child, indent + "  ");
}

}  // namespace

Result<Answer> VerifyCall(const Call& call) {
  const Options& options = call.options;
  ASSIGN_OR_RETURN(const vvp::Call captured, CapturedCall(options));
  vvp::Policy policy = call.settings.calls;
  for (const std::string& root : options.roots) {
    if (cesr::IsIdentifier(root)) continue;
    return Fail(Code::kInvalid, "--root takes an AID of 44 characters, not {}", Quote(root));
  }
  if (!options.roots.empty()) policy.trusted_roots = options.roots;
  policy.takes_dossier_as_current |= !options.maps.empty();
  ASSIGN_OR_RETURN(vvp::Fetch fetch, options.maps.empty()
                                         ? vvp::FetchFromWeb(call.settings, call.stop)
                                         : FetchFromFiles(options.maps));
  ASSIGN_OR_RETURN(acdc::Schemas schemas, acdc::Schemas::Load(policy.schema_folder));
  vvp::Evidence evidence(policy, std::move(schemas), std::move(fetch), /*cache_bytes=*/0);

  const vvp::Verdict verdict = vvp::Verify(captured, evidence);
  const std::string_view status = verdict.status();
  if (call.console.wants_json()) {
    call.console.Json(ToJson(verdict));
  } else {
    call.console.Line(call.console.PaintStatus(status));
    ShowClaim(call.console, verdict.claims, "");
  }
  if (status == "WARNING") return Answer::kPartial;
  return status == "VALID" ? Answer::kYes : status == "INVALID" ? Answer::kNo : Answer::kCannotTell;
}

}  // namespace vtr::tools
