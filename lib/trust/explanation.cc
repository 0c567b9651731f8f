#include "lib/trust/explanation.h"

#include <array>

namespace vtr::trust {
namespace {

void AppendText(json::Object& object, std::string name, const std::string& text) {
  if (!text.empty()) object.Append(std::move(name), text);
}

json::Object EvidenceJson(const Explanation::Evidence& evidence) {
  json::Object object;
  AppendText(object, "did", evidence.did);
  AppendText(object, "url", evidence.url);
  AppendText(object, "digestSri", evidence.digest_sri);
  if (evidence.permission_id != 0) {
    object.Append("registry", evidence.registry);
    object.Append("permissionId", evidence.permission_id);
  }
  if (evidence.block) object.Append("block", *evidence.block);
  return object;
}

}  // namespace

std::string_view Name(Validity status) {
  constexpr std::array<std::string_view, 3> kNames = {"VALID", "INVALID", "INDETERMINATE"};
  return kNames.at(static_cast<size_t>(status));
}

json::Value ToJson(const Explanation& check) {
  json::Object object = {{"rule", check.rule},         {"reference", check.reference},
                         {"title", check.title},       {"status", Name(check.status)},
                         {"required", check.required}, {"rootCause", check.root_cause}};
  AppendText(object, "code", check.code);
  AppendText(object, "detail", check.detail);
  AppendText(object, "cure", check.cure);
  object.Append("evidence", EvidenceJson(check.evidence));
  json::Array& children = object.Append("children", {}).mutable_array();
  for (const Explanation& child : check.children) children.push_back(ToJson(child));
  return object;
}

}  // namespace vtr::trust
