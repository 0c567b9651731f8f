vtr_library(ledger PUBLIC vtr_base)
