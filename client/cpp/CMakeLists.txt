cmake_minimum_required(VERSION 3.20)
project(caesura_example CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(Protobuf REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GRPC REQUIRED IMPORTED_TARGET grpc++)
find_program(GRPC_PLUGIN grpc_cpp_plugin REQUIRED)

get_filename_component(proto "${PROJECT_SOURCE_DIR}/../../proto" ABSOLUTE)
set(contract "${proto}/caesura/v1/caesura.proto")
set(generated caesura/v1/caesura.pb.cc caesura/v1/caesura.grpc.pb.cc)
add_custom_command(
  OUTPUT ${generated}
  COMMAND protobuf::protoc -I "${proto}" --cpp_out=. --grpc_out=. "--plugin=protoc-gen-grpc=${GRPC_PLUGIN}" "${contract}"
  DEPENDS "${contract}")

add_executable(example example.cc ${generated})
target_include_directories(example PRIVATE "${PROJECT_BINARY_DIR}")
target_link_libraries(example PRIVATE PkgConfig::GRPC protobuf::libprotobuf)
