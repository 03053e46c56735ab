# The programs that scripts/benchmark compares with.
add_executable(solver_benchmark ${CMAKE_CURRENT_LIST_DIR}/main.cc
               ${CMAKE_CURRENT_LIST_DIR}/textbook.cc ${fem_objects})
set_target_properties(solver_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(solver_benchmark PRIVATE test_support ${fem_libraries})
