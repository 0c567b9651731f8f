vtr_library(jsonld PUBLIC vtr_json vtr_crypto)
