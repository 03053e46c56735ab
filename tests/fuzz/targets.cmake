# tests/fuzz/run builds the fuzzer with Clang. This links its entry point with the stages that the
# script names, so that one which is missing there breaks every build, and runs it on the samples.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/run)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/run fuzz_objects REGEX "^stages=")
string(REGEX REPLACE "^stages=\\((.*)\\)$" "\\1" fuzz_objects "${fuzz_objects}")
separate_arguments(fuzz_objects)
list(TRANSFORM fuzz_objects REPLACE ".+" "$<TARGET_OBJECTS:stage_\\0>")

add_executable(fuzz_replay fuzz/fuzz_readers.cc fuzz/replay.cc ${fuzz_objects})
target_link_libraries(fuzz_replay PRIVATE test_support ${formats_libraries})

file(GLOB fuzz_samples CONFIGURE_DEPENDS formats/files/skeletons/*)
add_project_test(fuzz.samples fuzz_replay ${fuzz_samples})
