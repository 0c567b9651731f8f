pkg_check_modules(pq REQUIRED IMPORTED_TARGET GLOBAL libpq)
vtr_library(config PUBLIC vtr_base PRIVATE vtr_did vtr_http vtr_json PkgConfig::pq)
