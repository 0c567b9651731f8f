# vtr_compile_by_folder(TARGET SOURCE...)
# Most of the compiler's time goes on library headers, so under VTR_UNITY the files of each folder
# are compiled as one. File-local names must therefore be unique within a folder.
function(vtr_compile_by_folder target)
  if(NOT VTR_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# vtr_library(NAME [PUBLIC dependency...] [PRIVATE dependency...])
# Makes the static library vtr_NAME from every .cc file in the current folder and below.
function(vtr_library name)
  cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(vtr_${name} STATIC ${sources})
  vtr_compile_by_folder(vtr_${name} ${sources})
  target_include_directories(vtr_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(vtr_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# vtr_embed(TARGET FUNCTION NAME=FILE...)
# Compiles files into TARGET. The code declares and calls
#   std::span<const vtr::EmbeddedFile> FUNCTION();
# where FUNCTION is a qualified name. The last "=" of each entry ends its NAME.
function(vtr_embed target function)
  string(REGEX MATCH "^(.*)::([A-Za-z0-9]+)$" _ ${function})
  set(namespace ${CMAKE_MATCH_1})
  set(name ${CMAKE_MATCH_2})
  set(entries "")
  foreach(entry ${ARGN})
    string(REGEX MATCH "^(.*)=([^=]+)$" _ ${entry})
    set(label ${CMAKE_MATCH_1})
    get_filename_component(path ${CMAKE_MATCH_2} ABSOLUTE)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "    {\"${label}\", \"${bytes}\"sv},\n")
  endforeach()
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded_${name}.cc)
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "lib/base/embedded.h"
namespace @namespace@ {
std::span<const vtr::EmbeddedFile> @name@() {
  using namespace std::string_view_literals;
  static constexpr vtr::EmbeddedFile kFiles[] = {
@entries@  };
  return kFiles;
}
}
]])
  target_sources(${target} PRIVATE ${output})
endfunction()

# vtr_test(FOLDER dependency...)
# Makes the test program FOLDER_test from every .cc file in tests/FOLDER.
function(vtr_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(${folder}_test ${sources})
  vtr_compile_by_folder(${folder}_test ${sources})
  # Tests take longer to optimise than to run.
  target_compile_options(${folder}_test PRIVATE -O0)
  target_link_libraries(${folder}_test PRIVATE ${ARGN} vtr_test_support GTest::gmock_main)
  set_target_properties(${folder}_test PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME ${folder} COMMAND ${folder}_test)
  set_tests_properties(${folder} PROPERTIES TIMEOUT 900)
endfunction()
