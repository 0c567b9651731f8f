vtr_library(sandbox
  PUBLIC vtr_credential vtr_http vtr_ledger
  PRIVATE vtr_jsonschema PkgConfig::re2 PkgConfig::yaml)
vtr_embed(vtr_sandbox vtr::sandbox::BuiltInScenarios
  demo=scenarios/demo.yaml empty=scenarios/empty.yaml)
