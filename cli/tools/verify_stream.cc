#include "cli/tools/verify_stream.h"

#include "lib/acdc/graph.h"
#include "lib/acdc/schemas.h"
#include "lib/keri/registry.h"

namespace vtr::tools {
namespace {

template <typename T>
Checklist::Item StreamItem(std::string title, const char* code, const Result<T>& result) {
  if (result.ok()) return {std::move(title)};
  const Error& error = result.error();
  if (keri::IsDoubt(error)) {
    return {std::move(title), trust::Validity::kIndeterminate, error.message};
  }
  return {std::move(title), trust::Validity::kInvalid, fmt::format("{}: {}", code, error.message)};
}

void ListAcdc(const acdc::Credential& credential, const acdc::Graph& graph,
              const acdc::Schemas& schemas, keri::Archive& archive, Checklist& list) {
  const auto add = [&](std::string_view what, const char* code, const Status& status) {
    list.items.push_back(
        StreamItem(fmt::format("The credential {} {}", credential.said, what), code, status));
  };
  add("was issued by " + credential.issuer, "ACDC_PROOF_MISSING", Prove(credential, archive));
  const Result<keri::Log>& log = archive.LogOf(credential.issuer);
  if (log.ok() && keri::IsRevoked(*log, credential.said)) {
    add("is not revoked", "CREDENTIAL_REVOKED", Error{Code::kInvalid, "its issuer's log says so"});
  }
  const Status fits = schemas.Validate(credential);
  if (!fits.ok() && fits.error().code == Code::kUnsupported) {
    list.notes.push_back(fmt::format("{}: {}", credential.said, fits.error().message));
  } else {
    add("fits its schema", "DOSSIER_GRAPH_INVALID", fits);
  }
  for (const acdc::Edge& edge : credential.edges) {
    add("is chained by " + edge.name, "DOSSIER_GRAPH_INVALID",
        graph.CheckEdge(credential, edge, archive));
  }
  if (credential.is_opaque) list.notes.push_back(credential.said + " is not wholly disclosed");
}

}  // namespace

Result<Checklist> ListStream(const InputFile& file, const Call& call) {
  ASSIGN_OR_RETURN(const auto schemas, acdc::Schemas::Load(call.settings.calls.schema_folder));
  Result<std::vector<cesr::Message>> messages = cesr::ParseStream(file.text);
  if (!messages.ok()) return Checklist{{StreamItem("It is CESR", "KERI_STATE_INVALID", messages)}};
  for (const std::string& map : call.options.maps) {
    ASSIGN_OR_RETURN(const InputFile other, ReadInput(map.substr(map.rfind('=') + 1)));
    Result<std::vector<cesr::Message>> more = cesr::ParseStream(other.text);
    if (!more.ok()) return Fail(Code::kInvalid, "{}: {}", map, more.error().message);
    std::ranges::move(*more, std::back_inserter(*messages));
  }
  const Result<acdc::Graph> graph = acdc::Graph::Gather(*messages);
  if (!graph.ok()) return Checklist{{StreamItem("The SAIDs hold", "ACDC_SAID_MISMATCH", graph)}};
  keri::Archive archive;
  const Status added = archive.Add(*std::move(messages));
  Checklist list{{StreamItem("The SAIDs hold", "KERI_STATE_INVALID", added)}};
  if (!added.ok()) return list;

  for (const std::string& aid : archive.Identifiers()) {
    list.items.push_back(StreamItem(fmt::format("The log of {} verifies", aid),
                                    "KERI_STATE_INVALID", archive.LogOf(aid)));
  }
  for (const auto& [said, credential] : graph->credentials()) {
    ListAcdc(credential, *graph, schemas, archive, list);
  }
  if (list.items.size() == 1) {
    list.items.push_back({"Something is proven", trust::Validity::kIndeterminate,
                          "the stream has no key event and no credential"});
  }
  list.notes.emplace_back("trusted roots and later revocations are left to `vtr verify-call`");
  return list;
}

}  // namespace vtr::tools
