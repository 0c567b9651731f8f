vtr_library(config PUBLIC vtr_base PRIVATE vtr_json)
