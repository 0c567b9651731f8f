#include "lib/vvp/signer.h"

#include <algorithm>

#include "lib/cesr/primitive.h"
#include "lib/keri/archive.h"

namespace vtr::vvp {
namespace {

constexpr size_t kMostFormerKeys = 4;

Result<keri::Log> LogIn(std::string_view stream, const std::string& aid) {
  if (!cesr::LooksLikeStream(stream)) return Fail(Code::kNotFound, "it is not a CESR stream");
  ASSIGN_OR_RETURN(std::vector<cesr::Message> messages, cesr::ParseStream(stream));
  keri::Archive archive;
  RETURN_IF_ERROR(archive.Add(std::move(messages)));
  return archive.LogOf(aid);
}

}  // namespace

Signer ReadSigner(const Oobi& oobi, Result<std::string> answer) {
  Signer signer;
  if (!answer.ok()) {
    Doubt(signer.objection, "the OOBI could not be fetched: " + answer.error().message,
          "KERI_RESOLUTION_FAILED");
    return signer;
  }
  signer.stream = *std::move(answer);
  Result<keri::Log> log = LogIn(signer.stream, oobi.aid);
  if (log.ok()) {
    signer.log = *std::move(log);
    return signer;
  }
  std::string detail = "the OOBI's answer: " + log.error().message;
  if (keri::IsDoubt(log.error())) {
    Doubt(signer.objection, std::move(detail), "KERI_RESOLUTION_FAILED");
  } else {
    Refute(signer.objection,
           log.error().code == Code::kNotFound ? "VVP_OOBI_CONTENT_INVALID" : "KERI_STATE_INVALID",
           std::move(detail));
  }
  return signer;
}

Signing CheckSignature(const Passport& passport, const keri::Log& log) {
  constexpr char kCode[] = "PASSPORT_SIG_INVALID";
  Claim claim = ClaimOf("signature_valid");
  const size_t count = log.states.size();
  for (size_t age = 0; age < std::min(count, kMostFormerKeys + 1); ++age) {
    const keri::KeyState& state = log.states[count - 1 - age];
    const auto is_by_it = [&](const std::string& signature) {
      return cesr::IsSignedBy(state.keys[0], passport.signed_part, signature);
    };
    if (state.keys.size() != 1 || std::ranges::none_of(passport.signatures, is_by_it)) continue;
    const OptionalTime ended =
        age == 0 ? absl::InfiniteFuture() : log.states[count - age].first_seen;
    if (!ended) {
      Doubt(claim, "its key has been rotated out, and nothing says when");
    } else if (*ended <= absl::FromUnixSeconds(passport.issued)) {
      Refute(claim, kCode, "its key had been rotated out by " + FormatSeconds(*ended));
    } else {
      Cite(claim,
           fmt::format("key {} of event {} of {}", state.keys[0], state.event.number, log.aid));
    }
    if (age == 0) return {std::move(claim)};
    return {std::move(claim), log.states[count - age].event};
  }
  Refute(claim, kCode,
         log.states.back().keys.size() == 1
             ? fmt::format("the signature is not by the key of {}", log.aid)
             : fmt::format("{} has several keys, and a signer must have one", log.aid));
  return {std::move(claim)};
}

Claim CrossCheck(const Passport& passport, Signing signing, const keri::Log& log,
                 const keri::Log& other) {
  const bool is_behind = log.StateAt(other.states.back().event) == nullptr;
  if (is_behind || (signing.ended_by && other.StateAt(*signing.ended_by) != nullptr)) {
    return CheckSignature(passport, other).claim;
  }
  return std::move(signing.claim);
}

}  // namespace vtr::vvp
