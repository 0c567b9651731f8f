vtr_library(dereferencer PUBLIC vtr_config PRIVATE vtr_bus vtr_http vtr_metrics)
