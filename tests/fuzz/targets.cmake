# tests/fuzz/run builds the fuzzer with Clang; this keeps its entry point compiling and linted.
add_library(fuzz_entry OBJECT fuzz/fuzz_readers.cc)
target_link_libraries(fuzz_entry PRIVATE test_support ${formats_libraries})
