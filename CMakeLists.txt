cmake_minimum_required(VERSION 3.25)
project(vtr VERSION 0.1.0 DESCRIPTION "Verana Trust Resolver" LANGUAGES C CXX)

option(VTR_TESTS "Build the tests" ON)
option(VTR_UNITY "Compile each folder as one unit: quicker from cold, slower after an edit" ON)
option(VTR_FUZZ "Build the libFuzzer targets, which need Clang" OFF)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# Each folder may depend only on those listed before it.
foreach(folder
    lib/base lib/json lib/crypto
    lib/graphql lib/jsonld lib/jsonschema
    lib/ledger lib/did lib/credential
    lib/trust lib/search
    lib/config lib/http lib/metrics lib/indexer lib/store proto lib/bus lib/rpc web
    lib/cesr lib/keri lib/acdc lib/vvp
    services/ingestor services/dereferencer services/evaluator services/gateway
    services/callverifier
    sandbox cli)
  add_subdirectory(${folder})
endforeach()

include(cmake/Package.cmake)

if(VTR_FUZZ OR VTR_TESTS)
  add_subdirectory(tests/telephony)
endif()

if(VTR_FUZZ)
  add_subdirectory(fuzz)
endif()

if(VTR_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
