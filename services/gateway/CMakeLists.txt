vtr_library(gateway PUBLIC vtr_bus vtr_config vtr_graphql vtr_http vtr_metrics
  PRIVATE vtr_rpc vtr_web)
target_compile_definitions(vtr_gateway PRIVATE VTR_VERSION="${PROJECT_VERSION}")
vtr_embed(vtr_gateway vtr::gateway::gql::SchemaFiles schema=graphql/schema.graphql)
