#pragma once

#include <absl/time/time.h>

#include <string>
#include <vector>

namespace vtr::config {

// How calls are verified: the VVP_* settings.
struct CallPolicy {
  // GLEIF Root.
  std::vector<std::string> trusted_roots = {"EDP1vHcw_wc4M__Fj53-cJaBnZZASd-aMTaSyWEQ-PC2"};
  // With no trailing slash.
  std::vector<std::string> witnesses;
  std::string schema_folder;

  absl::Duration clock_skew = absl::Seconds(300);
  absl::Duration longest_life = absl::Seconds(300);
  absl::Duration replay_window;  // Zero is none.
  bool requires_exp_and_typ = false;
  bool requires_context = false;

  std::vector<std::string> accepted_goals;
  bool rejects_unknown_goals = false;
  bool enforces_vetters = false;
  bool ignores_validity_windows = false;
  bool ignores_places = false;
  bool takes_dossier_as_current = false;

  absl::Duration fetch_timeout = absl::Seconds(5);
  absl::Duration key_state_ttl = absl::Seconds(120);
  absl::Duration revocation_ttl = absl::Seconds(300);
};

}  // namespace vtr::config
