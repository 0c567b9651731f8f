vtr_library(dereferencer PUBLIC vtr_config)
