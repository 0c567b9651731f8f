vtr_library(gateway PUBLIC vtr_config)
