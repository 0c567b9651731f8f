add_subdirectory(supervisor)
add_subdirectory(tools)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(vtr ${sources})
target_compile_definitions(vtr PRIVATE VTR_VERSION="${PROJECT_VERSION}")
target_link_libraries(vtr PRIVATE
  vtr_callverifier vtr_dereferencer vtr_evaluator vtr_gateway vtr_ingestor vtr_metrics vtr_sandbox
  vtr_supervisor vtr_tools CLI11::CLI11)
# No file of the program may be built with -O0 to save time: the linker would take its copies of
# std::string and other templates for all the rest.
