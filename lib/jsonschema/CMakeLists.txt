vtr_library(jsonschema PUBLIC vtr_json PRIVATE PkgConfig::re2)
