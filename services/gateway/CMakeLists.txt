vtr_library(gateway PUBLIC vtr_bus vtr_config vtr_http)
target_compile_definitions(vtr_gateway PRIVATE VTR_VERSION="${PROJECT_VERSION}")
