file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(vtr-bench ${sources})
vtr_compile_by_folder(vtr-bench ${sources})
vtr_embed(vtr-bench vtr::bench::CopyScripts copies=copies.sql)
target_link_libraries(vtr-bench PRIVATE vtr_test_harness vtr_test_telephony vtr_api_proto CLI11::CLI11)
target_compile_options(vtr-bench PRIVATE -O1)
add_dependencies(vtr-bench vtr)

# Each step checks its own outcome, so a small run is a test. It asserts nothing about time.
add_test(NAME bench_scale COMMAND vtr-bench scale --services 300 --copies 2 --seconds 1)
add_test(NAME bench_floor COMMAND vtr-bench floor --services 20)
add_test(NAME bench_calls COMMAND vtr-bench calls --calls 5)
set_tests_properties(bench_scale bench_floor bench_calls PROPERTIES TIMEOUT 900)
