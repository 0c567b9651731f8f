vtr_library(acdc PUBLIC vtr_keri vtr_jsonschema)
