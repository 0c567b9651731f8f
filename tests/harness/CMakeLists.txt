vtr_library(test_harness PUBLIC vtr_sandbox vtr_store vtr_supervisor vtr_test_support)
target_compile_definitions(vtr_test_harness PUBLIC VTR_PROGRAM="${PROJECT_BINARY_DIR}/vtr")
target_compile_options(vtr_test_harness PRIVATE -O0)
