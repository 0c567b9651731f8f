#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/vvp/pipeline.h"
#include "tests/telephony/controller.h"

namespace vtr::test {

inline constexpr char kDossierSchema[] = "EH1jN4U4LMYHmPVI4FYdZ10bIPR7YWKp8TDdZ9Y9Al-P";
inline constexpr char kDelegationSchema[] = "EL7irIKYJL9Io0hhKSGWI4OznhwC7qgJG5Qf4aEs6j0o";
inline constexpr char kNumbersSchema[] = "EFvnoHDY7I-kaBBeKlbDbkjG4BaI0nKLGadxBdjMGgSQ";
inline constexpr char kCertifiedNumbersSchema[] = "EGUh_fVLbjfkYFb5zAsY2Rqq0NqwnD3r5jsdKWLTpU8_";
inline constexpr char kVettingSchema[] = "EJvwY9n7EsJ4ZejUBHFrnrNammC8BkGI9YaW1Wnp5c22";
inline constexpr char kBrandSchema[] = "EKxomi08u2QKbRZzOWrMiUzO20_wGtp5UABuk3kWBgJH";
inline constexpr char kCertificationSchema[] = "EOefmhWU2qTpMiEQhXohE6z3xRXkpLloZdhTYIenlD4H";

inline constexpr char kCallingNumber[] = "+447700900123";
inline constexpr char kCalledNumber[] = "+447700900156";

// `changes` on top of `base`; a null removes a member.
json::Object Changed(json::Object base, const json::Object& changes);

// An organisation whose calls are VALID, until a test swaps one of its credentials.
struct Enterprise {
  // Each AID gets this many witnesses.
  explicit Enterprise(int witnesses = 0);

  // Each issues a credential of the usual kind, with `changes` to its attributes.
  Issued Vet(Controller& by, const json::Object& changes = {}, json::Object edges = {}) const;
  Issued Brand(Controller& by, const json::Object& changes = {}, json::Object edges = {}) const;
  Issued Allocate(Controller& by, const json::Object& changes = {}, json::Object edges = {},
                  const char* schema = kNumbersSchema) const;
  Issued DelegateSigning(const json::Object& changes = {});

  // Issues the dossier, and puts it and the signer's log in `web`.
  void Publish();
  // Signed now by `by`, or else by `signer`, with `changes` to the PASSporT's claims.
  vvp::Call Call(const json::Object& changes = {}, const Controller* by = nullptr);
  // The allocator's answer to a call.
  vvp::Call Answer(const json::Object& changes = {});

  std::string OobiOf(const Controller& controller) const;
  // Reads `web`, and counts in `fetches`.
  vvp::Fetch Fetcher();

  Controller root;
  Controller organisation;
  Controller allocator;
  Controller signer;
  Issued vetting;
  Issued brand;
  Issued numbers;
  Issued allocating;
  Issued signing;
  // Others' logs and credentials that the dossier must hold.
  std::string more;

  absl::Time now = absl::FromUnixSeconds(1'800'000'000);
  std::string oobi_host = "http://witness.example";
  std::string dossier_host = "https://dossiers.example";
  std::string dossier_url;
  std::map<std::string, std::string> web;
  size_t fetches = 0;
};

// The body of POST /verify or /verify-callee.
json::Object RequestOf(const vvp::Call& call);

}  // namespace vtr::test
