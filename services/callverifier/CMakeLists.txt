vtr_library(callverifier PUBLIC vtr_config PRIVATE vtr_http vtr_metrics vtr_rpc vtr_vvp)
target_compile_definitions(vtr_callverifier PRIVATE VTR_VERSION="${PROJECT_VERSION}")
