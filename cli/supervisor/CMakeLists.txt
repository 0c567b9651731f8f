vtr_library(supervisor PUBLIC vtr_config)
