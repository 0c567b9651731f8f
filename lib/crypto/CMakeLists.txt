vtr_library(crypto
  PUBLIC vtr_base
  PRIVATE blake3 OpenSSL::Crypto PkgConfig::secp256k1 PkgConfig::sodium)
# It sets a macro that must come before any of OpenSSL's headers.
set_source_files_properties(nist.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
