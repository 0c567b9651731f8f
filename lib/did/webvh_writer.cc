#include "lib/did/webvh_writer.h"

#include <utility>

#include "lib/base/time.h"
#include "lib/crypto/multikey.h"
#include "lib/did/webvh_format.h"
#include "lib/json/write.h"

namespace vtr::did {
namespace {

json::Value DraftEntry(std::string_view previous_id, absl::Time time, json::Object parameters,
                       json::Value document) {
  return json::Object{{"versionId", previous_id},
                      {"versionTime", FormatSeconds(time)},
                      {"parameters", std::move(parameters)},
                      {"state", std::move(document)}};
}

}  // namespace

WebvhWriter::WebvhWriter(std::string_view location, crypto::PrivateKey key, absl::Time time,
                         json::Value document, const json::Object& parameters)
    : key_(std::move(key)) {
  json::Object stated{{"method", kWebvhVersion},
                      {"scid", kScidPlaceholder},
                      {"updateKeys", json::Array{crypto::EncodeMultikey(key_.public_key())}}};
  for (const auto& [name, value] : parameters) stated.Set(name, value);
  document.Set("id", fmt::format("did:webvh:{}:{}", kScidPlaceholder, location));
  const json::Value draft =
      DraftEntry(kScidPlaceholder, time, std::move(stated), std::move(document));
  Append(*Substitute(draft, kScidPlaceholder, Multihash(json::Canonicalize(draft))));
}

void WebvhWriter::Update(json::Value document, absl::Time time, json::Object parameters) {
  if (document.Find("id") == nullptr) document.Set("id", did());
  const std::string_view previous_id = hash_over_placeholder_ ? kScidPlaceholder : version_id_;
  Append(DraftEntry(previous_id, time, std::move(parameters), std::move(document)));
}

void WebvhWriter::Deactivate(absl::Time time) {
  Update(document_, time, {{"deactivated", true}, {"updateKeys", json::Array{}}});
}

void WebvhWriter::SignWith(crypto::PrivateKey key) { key_ = std::move(key); }

json::Value WebvhWriter::Approval(const crypto::PrivateKey& witness) const {
  json::Value approval = json::Object{{"versionId", version_id_}};
  approval.Set("proof", json::Array{MakeLogProof(approval, witness)});
  return approval;
}

void WebvhWriter::Append(json::Value entry) {
  version_id_ = fmt::format("{}-{}", ++entries_, Multihash(json::Canonicalize(entry)));
  entry.Set("versionId", version_id_);
  entry.Set("proof", json::Array{MakeLogProof(entry, key_)});
  document_ = entry["state"];
  log_ += json::Write(entry) + '\n';
}

}  // namespace vtr::did
