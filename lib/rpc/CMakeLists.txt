vtr_library(rpc PUBLIC vtr_config vtr_api_proto)
