# The program with more physics: the example of the manual, taken from its page, one whose names are
# all taken, and one that throws. Only the registry is compiled again, with their lines added.
set(page ${PROJECT_SOURCE_DIR}/docs/development/physics.md)
set(registered ${PROJECT_SOURCE_DIR}/source/physics/registered.inc)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/extension)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page} ${registered})

file(READ ${page} text)
string(REGEX MATCH "biomass\\.cc\n([^`]*)" found "${text}")
set(example "${CMAKE_MATCH_1}")
string(REGEX MATCH "registered\\.inc\n([^`]*)" found "${text}")
set(line "${CMAKE_MATCH_1}")
file(READ ${registered} lines)
file(CONFIGURE OUTPUT ${generated}/biomass.cc CONTENT "@example@" @ONLY)
file(CONFIGURE OUTPUT ${generated}/physics/registered.inc @ONLY
     CONTENT "@lines@@line@PHYSICS(namesake, \"namesake\", \"failing\")\nPHYSICS(faulty, \"faulty\")\n")

add_executable(extended_program ${generated}/biomass.cc ${CMAKE_CURRENT_LIST_DIR}/extension/namesake.cc
               ${CMAKE_CURRENT_LIST_DIR}/extension/faulty.cc
               ${PROJECT_SOURCE_DIR}/source/physics/registry.cc ${PROJECT_SOURCE_DIR}/source/main.cc)
set_target_properties(extended_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(extended_program PRIVATE ${generated} ${PROJECT_SOURCE_DIR}/source)
target_link_libraries(extended_program PRIVATE plant_diffusion_library)

add_library(file_system MODULE ${CMAKE_CURRENT_LIST_DIR}/preload/file_system.cc)
set_target_properties(file_system PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(file_system PRIVATE ${CMAKE_DL_LIBS})
