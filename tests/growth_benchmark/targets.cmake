add_executable(growth_benchmark EXCLUDE_FROM_ALL growth_benchmark/main.cc ${growth_objects})
set_target_properties(growth_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(growth_benchmark PRIVATE test_support ${growth_libraries})
