vtr_library(evaluator PUBLIC vtr_config PRIVATE vtr_bus vtr_metrics)
