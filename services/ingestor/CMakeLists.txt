vtr_library(ingestor PUBLIC vtr_bus vtr_config vtr_indexer PRIVATE vtr_http vtr_metrics)
