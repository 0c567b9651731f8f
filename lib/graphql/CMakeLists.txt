vtr_library(graphql PUBLIC vtr_json)
