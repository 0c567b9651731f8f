vtr_library(vvp PUBLIC vtr_acdc vtr_config vtr_trust PRIVATE vtr_http)
