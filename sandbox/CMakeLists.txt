vtr_library(sandbox PUBLIC vtr_credential vtr_http vtr_ledger)
