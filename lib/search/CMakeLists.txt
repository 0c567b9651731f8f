vtr_library(search PUBLIC vtr_trust PRIVATE ICU::i18n ICU::uc ZLIB::ZLIB)
