// Credentials, presentations, JWTs and status lists. The input is a fetched document, and nothing
// that the issuer did not sign may verify.
//
// An issuer can sign what it likes, so {"header", "payload"} is signed as a JWT, and {"draft"} with
// a proof, before it is read.

#include "lib/credential/credential.h"

#include <algorithm>

#include "fuzz/targets/issuer.h"
#include "fuzz/targets/target.h"
#include "lib/credential/presentation.h"
#include "lib/credential/skim.h"
#include "lib/credential/status_list.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::fuzz {
namespace {

using credential::Credential;

bool DecidesAlike(const Credential& a, const Credential& b) {
  return a.id() == b.id() && a.issuer() == b.issuer() && a.subject_id() == b.subject_id() &&
         a.schema_id() == b.schema_id() && a.valid_from() == b.valid_from() &&
         a.valid_until() == b.valid_until() && a.statuses() == b.statuses();
}

void CheckGenuine(const Credential& read, Issuer& issuer) {
  const auto genuine =
      std::ranges::find(issuer.issued(), read.fingerprint(), &Credential::fingerprint);
  Ensure(genuine != issuer.issued().end(), "only what was signed verifies");
  Ensure(DecidesAlike(read, *genuine), "respelling changes no deciding member");
  for (const auto& [name, value] : genuine->claims().object()) {
    const json::Value& claimed = read.signed_claims()[name];
    Ensure(!claimed.is_string() || !value.is_string() || claimed == value,
           "a signed claim has the value that was signed");
  }
}

void CheckForgedDocument(std::string_view bytes, Issuer& issuer) {
  const auto read = credential::ParseCredential(bytes, issuer.contexts());
  if (read.ok() && VerifyCredential(*read, issuer.document()).ok()) CheckGenuine(*read, issuer);

  const auto presentation = credential::ParsePresentation(bytes);
  if (!presentation.ok()) return;
  const bool verified =
      VerifyPresentation(*presentation, issuer.document(), issuer.contexts()).ok();
  for (const json::Value& embedded : presentation->credentials()) {
    credential::Glance(embedded);
    if (!verified) continue;
    const auto held = credential::ReadCredential(embedded, issuer.contexts());
    if (held.ok() && VerifyCredential(*held, issuer.document()).ok()) CheckGenuine(*held, issuer);
  }
}

void CheckStatusList(const credential::VerifiedCredential& verified) {
  const auto list = ReadStatusList(verified, verified->id());
  if (!list.ok()) return;
  for (const credential::StatusEntry& entry : verified->statuses()) {
    Ensure(!IsSet(*list, entry).ok() || static_cast<size_t>(entry.index) < list->bit_count(),
           "a status is read only from within its list");
  }
}

void CheckSignedDocument(std::string_view bytes, Issuer& issuer) {
  credential::Skim(bytes);
  if (const auto presentation = credential::ParsePresentation(bytes); presentation.ok()) {
    Ensure(!VerifyPresentation(*presentation, issuer.keyless(), issuer.contexts()).ok(),
           "a presentation needs a listed key");
  }
  const auto read = credential::ParseCredential(bytes, issuer.contexts());
  if (!read.ok()) return;
  Ensure(!VerifyCredential(*read, issuer.keyless()).ok(), "a credential needs a listed key");
  const auto verified = VerifyCredential(*read, issuer.document());
  if (!verified.ok()) return;
  Ensure(read->issuer() == issuer.document().id(), "a credential verifies only as its issuer's");
  CheckStatusList(*verified);
}

Issuer& TheIssuer() {
  static Issuer issuer;
  return issuer;
}

}  // namespace

void FuzzCredential(std::string_view input) {
  Issuer& issuer = TheIssuer();
  const Result<json::Value> order = json::Parse(input);
  if (order.ok() && order->Find("payload") != nullptr) {
    CheckSignedDocument(issuer.Token((*order)["header"], (*order)["payload"]), issuer);
  } else if (order.ok() && order->Find("draft") != nullptr) {
    const auto document = issuer.Sign((*order)["draft"], credential::Suite::kEddsaRdfc2022);
    if (document.ok()) CheckSignedDocument(json::Write(*document), issuer);
  } else {
    credential::Skim(input);
    credential::GlanceAtDocument(input);
    CheckForgedDocument(input, issuer);
  }
}

std::vector<std::string> CredentialSeeds() {
  std::vector<std::string> seeds = TheIssuer().published();
  const json::Value header = json::Object{{"typ", "vc+jwt"}, {"kid", "#ed25519"}};
  for (const json::Value& draft : {DraftCredential(kDataModel2), DraftStatusList()}) {
    seeds.push_back(json::Write(json::Object{{"draft", draft}}));
    seeds.push_back(json::Write(json::Object{{"header", header}, {"payload", draft}}));
  }
  return seeds;
}

}  // namespace vtr::fuzz
