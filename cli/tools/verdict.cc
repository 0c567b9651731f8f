#include "cli/tools/verdict.h"

#include "cli/tools/checklist.h"
#include "lib/base/text.h"

namespace vtr::tools {
namespace {

using Ink = Console::Ink;

bool IsSkipped(const json::Value& check) {
  return check["status"].string() == "INDETERMINATE" && check["cure"].is_null();
}

std::string EvidenceText(const json::Value& check) {
  const json::Value& evidence = check["evidence"];
  std::vector<std::string> parts = {
      Show(evidence["url"].is_null() ? evidence["did"] : evidence["url"])};
  if (!evidence["permissionId"].is_null()) {
    parts.push_back("permission " + Show(evidence["permissionId"]));
  }
  if (!evidence["block"].is_null()) parts.push_back("block " + Show(evidence["block"]));
  std::erase(parts, "");
  return Join(parts, ", ");
}

// `lead` starts the check's first line, and `indent` all that is under it.
void ShowCheck(const Console& console, const json::Value& check, Tree tree, const std::string& lead,
               const std::string& indent) {
  const std::string& status = check["status"].string();
  const bool whole = tree == Tree::kWhole;
  const bool is_valid = status == "VALID";
  if (IsSkipped(check)) {
    return console.Line(
        lead + console.Paint(Ink::kFaint, "- " + check["title"].string() + " (not checked)"));
  }
  std::string line = lead + MarkOf(console, status) + " " + Inert(check["title"].string());
  if (!check["required"].is_true()) line += console.Paint(Ink::kFaint, " (optional)");
  if (whole || !is_valid)
    line += console.Paint(Ink::kFaint, " [" + check["reference"].string() + "]");
  console.Line(line);

  std::vector<const json::Value*> children;
  if (whole || !is_valid || check["rule"].string() != "credential") {
    for (const json::Value& child : check["children"].array()) {
      if (whole || !IsSkipped(child)) children.push_back(&child);
    }
  }
  const std::string under = indent + (children.empty() ? "  " : "│ ");
  const bool is_branch = !check["children"].array().empty();
  if (const std::string evidence = EvidenceText(check);
      !evidence.empty() && (whole || is_branch || !is_valid)) {
    console.Line(under + console.Paint(Ink::kFaint, evidence));
  }
  if (const std::string& detail = check["detail"].string(); !detail.empty()) {
    console.Line(under + (is_valid ? console.Paint(Ink::kFaint, detail)
                                   : console.PaintStatus(status, detail)));
  }
  for (const json::Value* child : children) {
    const bool last = child == children.back();
    ShowCheck(console, *child, tree, indent + (last ? "└─" : "├─"), indent + (last ? "  " : "│ "));
  }
}

void ShowCauses(const Console& console, const json::Value& check, std::string subject) {
  const std::string& rule = check["rule"].string();

  if (rule == "credential" || rule == "fetch" || rule == "did")
    subject = check["evidence"]["url"].string();
  if (check["rootCause"].is_true()) {
    const std::string& code = check["code"].string();
    console.Line();
    console.Line(MarkOf(console, check["status"].string()) + " " + console.Paint(Ink::kBold, code));
    console.Field("in", subject);
    console.Field("cause", check["detail"].string());
    console.Field("what to do", check["cure"].string());
  }
  for (const json::Value& child : check["children"].array()) {
    ShowCauses(console, child, rule == "issuer-standing" ? "" : subject);
  }
}

void ShowCredentials(const Console& console, const json::Value& result) {
  for (const json::Value& credential : result["credentials"].array()) {
    const std::string& type = credential["ecsType"].string();
    const json::Array& unsigned_claims = credential["unsignedClaims"].array();
    std::string name = Show(credential["claims"]["name"]);
    if (std::ranges::count(unsigned_claims, json::Value("name")) != 0) name += " (not signed)";
    if (type.empty()) name = "of schema " + Show(credential["schema"]["id"]);
    console.Field(type.empty()            ? "credential"
                  : type == "ECS-SERVICE" ? "service"
                  : type == "ECS-UA"      ? "user agent"
                  : type == "ECS-BADGE"   ? "badge"
                                          : "operator",
                  fmt::format("{}, issued by {}", name, credential["issuedBy"].string()));
  }
  for (const json::Value& failed : result["failedCredentials"].array()) {
    console.Field("failed",
                  fmt::format("{} at {}", failed["errorCode"].string(), failed["uri"].string()));
  }
}

void ShowHeadline(const Console& console, const json::Value& result) {
  const std::string& status = result["trustStatus"].string();
  console.Line(console.PaintStatus(status) + "  " +
               console.Paint(Ink::kBold, result["did"].string()));
  console.Field("reason", result["reason"].string());
  if (status != "UNTRUSTED")
    console.Field("network", result["production"].is_true() ? "production" : "test");
  ShowCredentials(console, result);
  for (const json::Value& warning : result["warnings"].array())
    console.Field("warning", warning.string());
  console.Field("evaluated", fmt::format("at block {}, {}{}", Show(result["evaluatedAtBlock"]),
                                         result["evaluatedAt"].string(),
                                         result["stale"].is_true() ? " (stale)" : ""));
}

}  // namespace

Result<Answer> ShowVerdict(const Console& console, const json::Value& result, Tree tree) {
  const std::string& status = result["trustStatus"].string();
  if (status.empty())
    return Fail(Code::kUnavailable, "the answer holds no verdict; check --server");
  if (console.wants_json()) {
    console.Json(result);
  } else {
    ShowHeadline(console, result);
    if (tree != Tree::kNone) {
      console.Line();
      ShowCheck(console, result["explanation"], tree, "", "");
    }
    ShowCauses(console, result["explanation"], "");
  }
  return status == "TRUSTED" ? Answer::kYes : status == "PARTIAL" ? Answer::kPartial : Answer::kNo;
}

}  // namespace vtr::tools
