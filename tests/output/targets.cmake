# The output stage needs no deal.II, so the test that reads its files with GridIn stands apart.
add_executable(test_grid_in ${CMAKE_CURRENT_LIST_DIR}/deal_ii/grid_in.cc ${output_objects})
target_link_libraries(test_grid_in PRIVATE test_support ${output_libraries} external::deal_ii
                      GTest::gtest_main)
add_project_test(output.grid_in test_grid_in)
