vtr_library(indexer PUBLIC vtr_ledger PRIVATE vtr_crypto vtr_http vtr_json)
