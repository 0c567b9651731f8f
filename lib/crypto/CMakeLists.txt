vtr_library(crypto
  PUBLIC vtr_base
  PRIVATE OpenSSL::Crypto PkgConfig::secp256k1 PkgConfig::sodium)
