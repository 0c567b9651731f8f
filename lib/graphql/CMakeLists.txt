vtr_library(graphql PUBLIC vtr_json)
vtr_embed(vtr_graphql vtr::graphql::PreludeFiles prelude=prelude.graphql)
