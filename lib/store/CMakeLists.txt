vtr_library(store PUBLIC vtr_trust PRIVATE PkgConfig::pqxx)
