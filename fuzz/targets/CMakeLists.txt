vtr_library(fuzz
  PUBLIC vtr_json
  PRIVATE vtr_graphql vtr_search vtr_test_keri OpenSSL::SSL PkgConfig::pq ZLIB::ZLIB)

# The libraries of these parsers would bring in Beast, gRPC and libpqxx, which take far longer to
# instrument than all the rest.
set(parsers
  lib/config/*
  lib/http/certificate lib/http/cidr lib/http/fields lib/http/proxy lib/http/tls_groups
  lib/http/url
  lib/indexer/record lib/indexer/reply lib/indexer/*replies
  lib/store/record lib/store/wire
  services/gateway/core/change_cursor services/gateway/core/page
  services/gateway/core/refresh_permit services/gateway/core/tokens
  services/gateway/graphql_transport/media_type services/gateway/graphql_transport/parameters)
list(TRANSFORM parsers REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cc")
file(GLOB parsers CONFIGURE_DEPENDS ${parsers})
target_sources(vtr_fuzz PRIVATE ${parsers})

file(GLOB seeds CONFIGURE_DEPENDS ../seeds/*.txt)
list(TRANSFORM seeds REPLACE "^.*/([a-z]+)\\.txt$" "\\1=\\0")
vtr_embed(vtr_fuzz vtr::fuzz::SeedFiles ${seeds})
vtr_embed(vtr_fuzz vtr::fuzz::ZooFiles zoo=${PROJECT_SOURCE_DIR}/tests/graphql/zoo.graphql)
