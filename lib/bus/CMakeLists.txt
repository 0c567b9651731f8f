vtr_library(bus PUBLIC vtr_store)
