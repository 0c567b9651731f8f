vtr_library(search PUBLIC vtr_trust PRIVATE vtr_crypto ICU::i18n ICU::uc ZLIB::ZLIB)

find_file(VTR_ISO_3166 share/iso-codes/json/iso_3166-1.json PATHS /usr /usr/local REQUIRED)
vtr_embed(vtr_search vtr::search::CountryFiles iso_3166-1.json=${VTR_ISO_3166})
