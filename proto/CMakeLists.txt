set(bus ${CMAKE_CURRENT_BINARY_DIR}/vtr/bus/v1/bus.pb)
add_custom_command(
  OUTPUT ${bus}.cc ${bus}.h
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out ${CMAKE_CURRENT_BINARY_DIR}
          vtr/bus/v1/bus.proto
  DEPENDS vtr/bus/v1/bus.proto)
add_library(vtr_bus_proto STATIC ${bus}.cc)
target_include_directories(vtr_bus_proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vtr_bus_proto PUBLIC protobuf::libprotobuf)
