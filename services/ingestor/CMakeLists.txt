vtr_library(ingestor PUBLIC vtr_config)
