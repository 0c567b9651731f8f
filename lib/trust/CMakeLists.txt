vtr_library(trust PUBLIC vtr_credential vtr_jsonschema vtr_ledger)
