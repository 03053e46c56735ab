add_executable(cloud_benchmark EXCLUDE_FROM_ALL cloud_benchmark/main.cc ${cloud_objects})
set_target_properties(cloud_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(cloud_benchmark PRIVATE test_support ${cloud_libraries})
