target_compile_definitions(test_formats PRIVATE SAMPLE_FOLDER="${CMAKE_CURRENT_LIST_DIR}/files")
