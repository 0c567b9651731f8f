vtr_library(http PUBLIC vtr_base PRIVATE Boost::headers CURL::libcurl OpenSSL::SSL)
