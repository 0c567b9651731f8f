vtr_library(tools PUBLIC vtr_config
  PRIVATE vtr_dereferencer vtr_indexer vtr_sandbox vtr_ingestor vtr_vvp)
