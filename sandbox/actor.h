#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/did/did.h"
#include "sandbox/signing.h"
#include "sandbox/web.h"

namespace vtr::did {
class WebvhWriter;
}

namespace vtr::sandbox {

class Actor;
struct Schema;

struct ActorOptions {
  // kWeb or kWebvh.
  did::Method method = did::Method::kWeb;
  // A did:webvh also publishes its did:web twin, and each names the other.
  bool alias = false;
  // What it signs with unless told otherwise.
  Suite suite = Suite::kEd25519Signature2020;
};

// A credential's place in a status list.
struct StatusSlot {
  std::string list_url;
  std::string purpose;
  int64_t index = 0;
};

// The ways in which agents write a credential's digest.
enum class AnchorForm { kWhole, kSriWithoutProof, kSriOfWhole };

struct CredentialOptions {
  // The subject's claims. AddService adds them to the usual ones, where a null removes one.
  json::Object claims;
  // By default, 30 days before the network's `now`, and two years after it or after `issued`.
  OptionalTime issued;
  OptionalTime expires;
  // On a v4 registry, Issue anchors it unless told not to; by default at `issued`.
  bool anchor = true;
  OptionalTime anchored;
  // Makes kEddsaRdfc the default suite, since data model 1.1 does not define the entry's terms.
  std::optional<StatusSlot> status;
  std::optional<Suite> suite;
  std::optional<DataModel> model;
  // An actor publishes a new key when it first signs on a curve.
  std::optional<crypto::Curve> curve;
  // Signs in the issuer's place, under its own key id. With `impersonate`, under the issuer's.
  Actor* signer = nullptr;
  bool impersonate = false;
  // Before signing, and after.
  Edit edit;
  Edit tamper;
};

struct PresentationOptions {
  // Of the service's id. By default "vpr-schemas-NAME-c-vp".
  std::string fragment;
  // By default the holder's suite, or one that can carry the credentials if that cannot.
  std::optional<Suite> suite;
  std::optional<DataModel> model;
  std::optional<crypto::Curve> curve;
  std::string purpose = "assertionMethod";
  Actor* signer = nullptr;
  bool impersonate = false;
  Edit edit;
  Edit tamper;
};

bool IsDnsLabel(std::string_view name);
// The account that goes with a name.
std::string AddressOf(std::string_view name);

// The controller of a DID, with a web host of its own. Each change is published at once, but a
// running resolver only looks again after Network::Touch. Its keys follow from its name.
class Actor {
 public:
  // `name` must be a DNS label. Default dates are counted from `now`.
  Actor(Web& web, std::string name, const ActorOptions& options, absl::Time now);
  ~Actor();

  const std::string& name() const { return name_; }
  const std::string& did() const { return did_; }
  // The did:web of the same host, which resolves for a did:webvh only if `alias` was asked for.
  std::string web_did() const;
  const std::string& account() const { return account_; }
  // `path` has no leading slash. Url("") is the prefix for a fault of the whole host.
  std::string Url(std::string_view path) const;
  // Of did.json or did.jsonl.
  std::string document_url() const;
  std::string PresentationUrl(std::string_view name) const;

  // A signed credential, ready for Present. Whether this actor may issue it is not checked.
  json::Value Issue(const Schema& schema, const Actor& holder,
                    const CredentialOptions& options = {}) {
    return IssueTo(schema, holder.did(), options);
  }
  json::Value IssueTo(const Schema& schema, const std::string& subject,
                      const CredentialOptions& options);
  // Signs a credential of any kind. `members` (id, type, credentialSubject...) are added to the
  // context, issuer and dates.
  json::Value Attest(const json::Object& members, const CredentialOptions& options = {});

  // Stages the anchoring of a credential on the schema's registry.
  void Anchor(const Schema& schema, const json::Value& credential, absl::Time time,
              AnchorForm form = AnchorForm::kWhole) const;
  // Publishes an AnonCreds credential definition for the schema, as vs-agent does, and returns its
  // id. Its keys are placeholders. `options` may have it forged.
  std::string Define(const Schema& schema, const CredentialOptions& options = {});

  // Publishes and links a presentation of one credential or an array of them, replacing any other
  // of that name. Returns its URL.
  std::string Present(const std::string& name, const json::Value& credentials,
                      const PresentationOptions& options = {});
  // The first credential of that presentation. Throws if there is none.
  json::Value Presented(const std::string& name) const;
  // Links a URL as a presentation, whatever it serves.
  void Link(const std::string& name, std::string url);
  // Unlinks the presentation and takes down its page. Throws if there is none.
  void Withdraw(const std::string& name);
  // AddService names its presentations "service", "organization" and "persona".
  void WithdrawService() { Withdraw("service"); }
  void WithdrawOrganization() { Withdraw("organization"); }

  // The DID document as it is published.
  json::Value Document() const;
  // `edit` is applied to this and every later version of the document; an empty one undoes that.
  void EditDocument(Edit edit);
  // Changes the published document (of a log, the last entry's) without signing anything again.
  // It lasts until the next change.
  void TamperWithDocument(const Edit& tamper);
  // Replaces the keys. What the old ones signed stops verifying, unless they are kept.
  void RotateKeys(bool keep_old = false);
  // Ends a did:webvh log, or takes down a did:web document.
  void Deactivate();

 private:
  struct Linked {
    std::string fragment;
    std::string url;
    // As text, which takes less room.
    std::string first_credential;
  };
  struct OwnKey {
    crypto::PrivateKey key;
    int generation;
  };

  bool has_alias() const { return options_.alias && options_.method == did::Method::kWebvh; }
  void AddKey(crypto::Curve curve);
  Seal SealFor(Suite suite, std::optional<crypto::Curve> curve);
  template <typename Options>
  json::Value Sign(json::Value document, Suite suite, const Options& options, absl::Time created,
                   std::string purpose);
  json::Value DocumentOf(const std::string& did) const;
  absl::Time NextVersionTime();
  void Publish();

  Web& web_;
  const std::string name_;
  const std::string host_;
  const ActorOptions options_;
  const absl::Time now_;
  std::string did_;
  std::string account_;
  std::vector<OwnKey> keys_;
  int generation_ = 0;
  int versions_ = 0;
  int64_t issued_ = 0;
  std::map<std::string, Linked> linked_;
  json::Array definitions_;
  Edit edit_document_;
  std::unique_ptr<did::WebvhWriter> log_;
};

}  // namespace vtr::sandbox
