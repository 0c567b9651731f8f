# The libraries come from Debian 12, the npm packages from package-lock.json.
# scripts/install-dependencies installs both.
find_package(Threads REQUIRED)
find_package(absl REQUIRED)
find_package(Boost 1.81 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(CURL REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(OpenSSL 3 REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_package(Protobuf REQUIRED)
find_package(simdjson REQUIRED)
find_package(spdlog REQUIRED)
find_package(ZLIB REQUIRED)

find_package(PkgConfig REQUIRED)
pkg_check_modules(grpc REQUIRED IMPORTED_TARGET grpc++)
pkg_check_modules(pqxx REQUIRED IMPORTED_TARGET libpqxx)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)
pkg_check_modules(secp256k1 REQUIRED IMPORTED_TARGET libsecp256k1)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(zmq REQUIRED IMPORTED_TARGET libzmq)

find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

# Debian has BLAKE3 only as the C sources in its Rust crate. The messages are too short for SIMD.
file(GLOB blake3_folders /usr/share/cargo/registry/blake3-*/c)
find_path(BLAKE3_SOURCES blake3_portable.c HINTS ${blake3_folders} REQUIRED)
add_library(blake3 STATIC
  ${BLAKE3_SOURCES}/blake3.c ${BLAKE3_SOURCES}/blake3_dispatch.c ${BLAKE3_SOURCES}/blake3_portable.c)
target_include_directories(blake3 SYSTEM PUBLIC ${BLAKE3_SOURCES})
target_compile_definitions(blake3 PRIVATE
  BLAKE3_NO_SSE2 BLAKE3_NO_SSE41 BLAKE3_NO_AVX2 BLAKE3_NO_AVX512 BLAKE3_USE_NEON=0)
target_compile_options(blake3 PRIVATE -w)

set(VTR_NODE_MODULES ${PROJECT_SOURCE_DIR}/node_modules)
if(NOT EXISTS ${VTR_NODE_MODULES})
  message(FATAL_ERROR "The JSON-LD contexts are missing: run scripts/install-dependencies.")
endif()
