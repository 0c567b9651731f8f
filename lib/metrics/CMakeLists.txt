vtr_library(metrics PUBLIC vtr_base PRIVATE vtr_http vtr_json prometheus-cpp::core)
target_compile_definitions(vtr_metrics PRIVATE VTR_VERSION="${PROJECT_VERSION}")
