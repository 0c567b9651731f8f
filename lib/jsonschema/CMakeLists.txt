vtr_library(jsonschema PUBLIC vtr_json PRIVATE ICU::uc PkgConfig::re2)
