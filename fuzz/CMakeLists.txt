add_subdirectory(targets)

# Every build compiles the driver, but only Clang has a libFuzzer to link it with.
add_library(vtr_fuzz_driver OBJECT main.cc mutate.cc)
target_link_libraries(vtr_fuzz_driver PUBLIC vtr_fuzz)

if(VTR_FUZZ)
  # Clang blames the caller of std::stable_sort for what libstdc++ 12 uses inside it.
  foreach(library vtr_credential vtr_jsonld)
    target_compile_options(${library} PRIVATE -Wno-deprecated-declarations)
  endforeach()

  add_executable(vtr-fuzz)
  target_link_libraries(vtr-fuzz PRIVATE vtr_fuzz_driver -fsanitize=fuzzer)
else()
  # The tests run only the seeds.
  target_compile_options(vtr_fuzz PRIVATE -O0)
endif()
