vtr_library(cesr PUBLIC vtr_crypto vtr_json)
