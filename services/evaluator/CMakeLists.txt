vtr_library(evaluator PUBLIC vtr_config)
