// `vtr verify`: the proofs in one file, with no registry.
#include "cli/tools/checklist.h"
#include "cli/tools/input_file.h"
#include "cli/tools/live_evidence.h"
#include "cli/tools/verify_stream.h"
#include "lib/base/text.h"
#include "lib/credential/skim.h"
#include "lib/did/did.h"
#include "lib/trust/judge.h"
#include "lib/trust/validity.h"

namespace vtr::tools {
namespace {

using trust::Validity;

// A document that could not be fetched leaves the question open.
Checklist::Item ItemOf(std::string title, const trust::Check& check) {
  if (check.ok()) return {std::move(title)};
  const bool open = check.error().code == trust::ErrorCode::kUnavailable;
  return {std::move(title), open ? Validity::kIndeterminate : Validity::kInvalid,
          check.error().message};
}

trust::Failure Unresolvable(const std::string& did, const Error& error) {
  const bool open = error.code == Code::kUnavailable;
  return trust::Refuse(open ? trust::ErrorCode::kUnavailable : trust::ErrorCode::kKeyNotAuthorized,
                       "{} does not resolve: {}", Quote(did), error.message);
}

trust::Check CheckIssuersProof(trust::Inquiry& inquiry, const credential::Credential& credential) {
  const auto issuer = inquiry.Once("issuer " + credential.issuer(), [&] {
    return std::make_shared<const trust::ResolvedDid>(trust::Resolve(inquiry, credential.issuer()));
  });
  if (!issuer->document.ok()) return Unresolvable(credential.issuer(), issuer->document.error());
  return trust::CheckProof(inquiry, credential, &*issuer->document);
}

void ListCredential(trust::Inquiry& inquiry, const std::string& name,
                    const Result<credential::Credential>& read, Checklist& list) {
  if (!read.ok()) {
    list.items.push_back(ItemOf(name + " can be read", trust::Refuse("it cannot", read.error())));
    return;
  }
  list.items.push_back(ItemOf(fmt::format("{} is signed by its issuer, {}", name, read->issuer()),
                              CheckIssuersProof(inquiry, *read)));
  if (!read->unsigned_claims().empty()) {
    list.notes.push_back(fmt::format("{} has claims that no proof covers: {}", name,
                                     Join(read->unsigned_claims(), ", ")));
  }
  if (const trust::Check dates = trust::CheckDates(inquiry, *read); !dates.ok()) {
    list.notes.push_back(fmt::format("{} is out of date: {}", name, dates.error().message));
  }
}

void ListPresentation(trust::Inquiry& inquiry, const credential::Presentation& presentation,
                      Checklist& list) {
  const auto& signers = presentation.signers();
  const std::string& did =
      presentation.holder().empty() && !signers.empty() ? signers[0] : presentation.holder();
  const auto check = [&]() -> trust::Check {
    if (did.empty())
      return trust::Refuse(trust::ErrorCode::kSignatureInvalid, "it names no signer");
    trust::ResolvedDid own = trust::Resolve(inquiry, did);
    if (!own.document.ok()) return Unresolvable(did, own.document.error());
    trust::Holder holder(inquiry, std::move(own));
    return trust::CheckPresentation(inquiry, holder, presentation);
  };
  list.items.push_back(ItemOf(
      "The presentation is signed by its holder" + (did.empty() ? "" : ", " + did), check()));
  if (const trust::Check dates = trust::CheckDates(inquiry, presentation); !dates.ok()) {
    list.notes.push_back(dates.error().message);
  }
  if (presentation.credentials().empty()) list.notes.emplace_back("it holds no credential");
  int number = 0;
  for (const json::Value& embedded : presentation.credentials()) {
    ListCredential(inquiry, fmt::format("Credential {}", ++number),
                   credential::ReadCredential(embedded, inquiry), list);
  }
}

void ListLog(trust::Inquiry& inquiry, const std::string& did, Checklist& list) {
  const Result<did::Document> document = trust::Resolve(inquiry, did).document;
  trust::Check check;
  if (document.ok()) {
    list.notes = document->warnings();
  } else if (document.error().code == Code::kNotFound) {
    list.notes = {document.error().message};
  } else {
    check = trust::Refuse("the log", document.error());
  }
  list.items.push_back(ItemOf("The log verifies, for " + did, check));
}

Result<Checklist> ListProofs(trust::Inquiry& inquiry, const InputFile& file) {
  Checklist list;
  const auto presentation = credential::ParsePresentation(file.text);
  // Its author must not get to choose a check that leaves the issuer out.
  if ((presentation.ok() && presentation->PosesAsCredential()) || file.log_poses_as_credential) {
    return Fail(Code::kInvalid, "it poses as a credential, but is signed as something else");
  }
  if (!file.log_of.empty()) {
    ListLog(inquiry, file.log_of, list);
    return list;
  }
  if (presentation.ok()) {
    ListPresentation(inquiry, *presentation, list);
    return list;
  }
  const auto read = credential::ParseCredential(file.text, inquiry);
  if (!read.ok() && credential::GlanceAtDocument(file.text).issuer.empty()) {
    return Fail(Code::kInvalid, "it is not a credential ({}), a presentation ({}) or a DID log",
                read.error().message, presentation.error().message);
  }
  ListCredential(inquiry, "The credential", read, list);
  return list;
}

Status PutFile(LiveEvidence& evidence, const std::string& name, InputFile file) {
  const Result<std::string> url = did::IsDid(name) ? did::DocumentUrl(name) : name;
  if (!url.ok() || !trust::IsFetchable(*url)) {
    return Fail(Code::kInvalid, "{} is neither an HTTPS URL nor a did:web or did:webvh",
                Quote(name));
  }
  evidence.Put(*url, std::move(file.text));
  return {};
}

Status PutMapped(LiveEvidence& evidence, const std::string& map) {
  ASSIGN_OR_RETURN(const Mapping mapping, ReadMapping(map));
  ASSIGN_OR_RETURN(InputFile file, ReadInput(mapping.path));
  return PutFile(evidence, mapping.name, std::move(file));
}

}  // namespace

Result<Answer> Verify(const Call& call) {
  ASSIGN_OR_RETURN(const InputFile file, ReadInput(call.options.file));
  if (file.is_stream) {
    ASSIGN_OR_RETURN(const Checklist list, ListStream(file, call));
    return list.Show(call.console);
  }
  ASSIGN_OR_RETURN(const auto evidence, LiveEvidence::Create(call.settings, call.stop));
  if (call.options.offline) evidence->StayOffline();
  for (const std::string& map : call.options.maps) RETURN_IF_ERROR(PutMapped(*evidence, map));
  if (!file.log_of.empty()) {
    if (did::MethodOf(file.log_of) != did::Method::kWebvh) {
      return Fail(Code::kInvalid, "the log is of {}, which is not a did:webvh", Quote(file.log_of));
    }
    RETURN_IF_ERROR(PutFile(*evidence, file.log_of, file));
  }

  Result<Checklist> list = Checklist();
  RETURN_IF_ERROR(evidence->Settle([&](const trust::Circumstances& given) {
    trust::Inquiry inquiry(given);
    list = ListProofs(inquiry, file);
  }));
  if (!list.ok()) return Fail(Code::kInvalid, "{}: {}", call.options.file, list.error().message);
  if (file.log_of.empty()) {
    list->notes.emplace_back("only proofs were checked; `vtr check DID` applies every rule");
  }
  return list->Show(call.console);
}

}  // namespace vtr::tools
