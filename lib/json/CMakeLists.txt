vtr_library(json PUBLIC vtr_base PRIVATE simdjson::simdjson)
