vtr_library(http PUBLIC vtr_base PRIVATE vtr_json Boost::headers CURL::libcurl OpenSSL::SSL)
