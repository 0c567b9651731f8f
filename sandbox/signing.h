#pragma once

#include <functional>
#include <memory>
#include <string>

#include "lib/base/time.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"
#include "sandbox/web.h"

// The forms in which the sandbox writes and secures credentials and presentations.
namespace vtr::sandbox {

enum class Suite {
  kEd25519Signature2018,
  kEd25519Signature2020,
  kEddsaRdfc,
  kEddsaJcs,
  kEcdsaRdfc,
  kEcdsaJcs,
  kJose,  // vc+jwt and vp+jwt.
  kJwt,   // Data model 1.1, with the `vc` and `vp` claims.
};

enum class DataModel {
  kV1,        // With a vocabulary that defines every claim, as today's agents write.
  kV1Legacy,  // With the context of 2025, under which most claims are unsigned.
  kV2,
};

// Changes a document in place.
using Edit = std::function<void(json::Value&)>;

// What the suite is normally used with.
DataModel UsualModel(Suite suite);
crypto::Curve UsualCurve(Suite suite);

json::Value ContextOf(DataModel model);

// Reads JSON-LD contexts from the web's pages, in memory.
class WebContexts : public jsonld::ContextLoader {
 public:
  explicit WebContexts(const Web& web) : web_(web) {}
  Result<std::shared_ptr<const jsonld::RemoteContext>> Load(const std::string& url) override;

 private:
  const Web& web_;
};

// All that goes into a proof besides the document.
struct Seal {
  Suite suite;
  crypto::PrivateKey key;
  std::string method_id;
  absl::Time created;
  std::string purpose;
};

// The signed document: itself with a proof, or a JWT as a string. `tamper`, if set, then changes
// the document (of a JWT, the payload) and leaves the signature as it was. Contexts that are not
// built in come from `web`. Throws if the document cannot be signed.
json::Value Secure(json::Value document, const Seal& seal, const Web& web, const Edit& tamper = {});

// A secured credential as a presentation holds it: a vc+jwt goes into an envelope.
json::Value Embeddable(json::Value secured, Suite suite);

// A secured document, in an envelope or not, as a web page holds it.
std::string PageOf(const json::Value& secured);

}  // namespace vtr::sandbox
