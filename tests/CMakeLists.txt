find_package(GTest REQUIRED GLOBAL)

add_subdirectory(support)
add_subdirectory(harness)
if(NOT VTR_FUZZ)
  add_subdirectory(../fuzz fuzz)
endif()

vtr_test(base vtr_base)
vtr_test(json vtr_json)
vtr_test(crypto vtr_crypto)
vtr_test(graphql vtr_graphql)
vtr_test(jsonld vtr_jsonld)
vtr_test(jsonschema vtr_jsonschema)
vtr_test(ledger vtr_ledger)
vtr_test(did vtr_did)
vtr_test(credential vtr_credential)
vtr_test(trust vtr_trust vtr_sandbox)
vtr_test(search vtr_search ZLIB::ZLIB)
vtr_test(config vtr_config)
vtr_test(http vtr_http CURL::libcurl)
vtr_test(indexer vtr_indexer vtr_http)
vtr_test(registry vtr_sandbox absl::strings)
vtr_test(sandbox vtr_sandbox vtr_indexer)
vtr_test(supervisor vtr_supervisor)
vtr_test(store vtr_store vtr_supervisor)
vtr_test(bus vtr_bus)
vtr_test(ingestor vtr_ingestor)
vtr_test(gateway vtr_gateway)
vtr_test(fuzz vtr_fuzz)

# These run the program itself, as processes.
foreach(folder
    system v4 offers scripting search_api graphql_api grpc_api clients tools explorer
    guards gateway_faults monitoring upkeep chaos deploy)
  vtr_test(${folder} vtr_test_harness)
  add_dependencies(${folder}_test vtr)
endforeach()
target_link_libraries(guards_test PRIVATE vtr_bus PkgConfig::zmq)
target_link_libraries(scripting_test PRIVATE absl::strings)
target_link_libraries(monitoring_test PRIVATE vtr_metrics)

# The longest go first, so that the others fill the time in which they wait.
set_tests_properties(chaos gateway_faults guards system upkeep PROPERTIES COST 100 TIMEOUT 1800)
