# The fuzzer needs the first without all that the second brings in.
add_library(vtr_test_keri STATIC controller.cc)
target_link_libraries(vtr_test_keri PUBLIC vtr_acdc)
add_library(vtr_test_telephony STATIC enterprise.cc)
target_link_libraries(vtr_test_telephony PUBLIC vtr_test_keri vtr_vvp)
