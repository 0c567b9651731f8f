vtr_library(base
  PUBLIC absl::flat_hash_map absl::flat_hash_set absl::time fmt::fmt Threads::Threads
  PRIVATE spdlog::spdlog)
