vtr_library(store PUBLIC vtr_search PRIVATE PkgConfig::pqxx)
target_compile_definitions(vtr_store PRIVATE PQXX_HAVE_OPTIONAL)

file(GLOB migrations CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} migrations/*.sql)
list(TRANSFORM migrations REPLACE "^migrations/(.*)$" "\\1=migrations/\\1")
vtr_embed(vtr_store vtr::store::MigrationFiles ${migrations})
