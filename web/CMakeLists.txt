find_program(NODE node REQUIRED)
file(GLOB_RECURSE inputs CONFIGURE_DEPENDS *)
add_custom_command(
  OUTPUT pages.cc
  BYPRODUCTS pages.bin
  COMMAND ${NODE} ${CMAKE_CURRENT_SOURCE_DIR}/bundle.mjs ${CMAKE_CURRENT_BINARY_DIR}
  DEPENDS ${inputs} ${PROJECT_SOURCE_DIR}/package-lock.json ${PROJECT_SOURCE_DIR}/docs/graphql.md
  COMMENT "Bundling the pages")
add_library(vtr_web STATIC pages.cc)
target_include_directories(vtr_web PRIVATE ${PROJECT_SOURCE_DIR})
