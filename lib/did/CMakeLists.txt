vtr_library(did PUBLIC vtr_crypto vtr_json PRIVATE ICU::uc)
