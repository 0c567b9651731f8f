vtr_library(credential PUBLIC vtr_did vtr_jsonld PRIVATE ZLIB::ZLIB)
