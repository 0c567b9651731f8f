vtr_library(keri PUBLIC vtr_cesr)
