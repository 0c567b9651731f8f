vtr_library(test_support PUBLIC vtr_json GTest::gmock)
target_compile_definitions(vtr_test_support PUBLIC VTR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(vtr_test_support PRIVATE -O0)
