# generate_proto(KIND NAME)
# Runs protoc on NAME.proto and adds the result to `sources`. KIND is "cpp" for its messages and
# "grpc" for its services.
function(generate_proto kind name)
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/${name}.pb)
  set(plugin "")
  if(kind STREQUAL grpc)
    set(stem ${CMAKE_CURRENT_BINARY_DIR}/${name}.grpc.pb)
    set(plugin --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN})
  endif()
  add_custom_command(
    OUTPUT ${stem}.cc ${stem}.h
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} ${plugin}
            --${kind}_out ${CMAKE_CURRENT_BINARY_DIR} ${name}.proto
    DEPENDS ${name}.proto)
  set(sources ${sources} ${stem}.cc PARENT_SCOPE)
endfunction()

set(sources "")
generate_proto(cpp vtr/bus/v1/bus)
add_library(vtr_bus_proto STATIC ${sources})
target_include_directories(vtr_bus_proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vtr_bus_proto PUBLIC protobuf::libprotobuf)

set(sources "")
generate_proto(cpp vtr/v1/trust)
generate_proto(cpp vtr/v1/directory)
generate_proto(cpp vtr/v1/resolver)
generate_proto(grpc vtr/v1/resolver)
generate_proto(cpp vtr/v1/call)
generate_proto(grpc vtr/v1/call)
add_library(vtr_api_proto STATIC ${sources})
# Generated code is slow to optimise, and gains little by it.
target_compile_options(vtr_api_proto PRIVATE -O1)
target_include_directories(vtr_api_proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vtr_api_proto PUBLIC protobuf::libprotobuf ${GRPC_REFLECTION} PkgConfig::grpc)
if(VTR_SANITIZE STREQUAL thread)
  # Protobuf's maps grow two fields when they see TSan, and would no longer fit Debian's library.
  target_compile_options(vtr_api_proto PUBLIC -U__SANITIZE_THREAD__ -D_GLIBCXX_TSAN=1)
endif()
