# add_stage(NAME [AFTER stage...] [LIBRARIES target...] [INSTALLS folder...])
#
# Compiles the .cc files in and below source/NAME into the object library stage_NAME. Its installed
# headers are in include/plant_diffusion/NAME, and in the folders beside that which INSTALLS names.
# NAME_objects lists the objects of the stage and of all that it comes after, so that its tests
# link without the later stages.
function(add_stage name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "AFTER;LIBRARIES;INSTALLS")
  set(objects "")
  set(libraries ${arg_LIBRARIES})
  set(folders ${name} ${arg_INSTALLS})
  foreach(earlier IN LISTS arg_AFTER)
    if(NOT earlier IN_LIST stages)
      message(FATAL_ERROR "The stage ${name} comes after ${earlier}, which is not an earlier stage.")
    endif()
    list(APPEND objects ${${earlier}_objects})
    list(APPEND libraries ${${earlier}_libraries})
    list(APPEND folders ${${earlier}_folders})
  endforeach()
  list(REMOVE_DUPLICATES objects)
  list(REMOVE_DUPLICATES libraries)
  list(REMOVE_DUPLICATES folders)

  set(patterns source/${name}/*.cc source/${name}/*.h)
  foreach(folder IN ITEMS ${name} ${arg_INSTALLS})
    list(APPEND patterns include/plant_diffusion/${folder}/*.h)
  endforeach()
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  set(sources ${files})
  list(FILTER sources INCLUDE REGEX "\\.cc$")
  add_library(stage_${name} OBJECT ${sources})
  target_include_directories(stage_${name} PRIVATE include source)
  target_link_libraries(stage_${name} PRIVATE ${libraries})
  list(APPEND objects $<TARGET_OBJECTS:stage_${name}>)
  check_includes(${name} "${files}" "${folders}" "${libraries}")

  set(${name}_objects ${objects} PARENT_SCOPE)
  set(${name}_libraries ${libraries} PARENT_SCOPE)
  set(${name}_folders ${folders} PARENT_SCOPE)
  set(stages ${stages} ${name} PARENT_SCOPE)
endfunction()

# Makes the target includes_STAGE, which checks the files' includes before the stage is compiled.
function(check_includes stage files allowed libraries)
  file(GLOB known RELATIVE ${PROJECT_SOURCE_DIR} source/* include/plant_diffusion/*)
  list(TRANSFORM known REPLACE ".*/" "")
  set(rules ${PROJECT_BINARY_DIR}/includes/${stage}.cmake)
  file(CONFIGURE OUTPUT ${rules} @ONLY CONTENT [[
set(root "@PROJECT_SOURCE_DIR@")
set(stage @stage@)
set(files "@files@")
set(known "@known@")
set(allowed "@allowed@")
set(libraries "@libraries@")
]])
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
  add_custom_command(OUTPUT ${rules}.checked
                     COMMAND ${CMAKE_COMMAND} -DRULES=${rules} -P ${script}
                     COMMAND ${CMAKE_COMMAND} -E touch ${rules}.checked
                     DEPENDS ${files} ${rules} ${script}
                     COMMENT "Checking the includes of ${stage}" VERBATIM)
  add_custom_target(includes_${stage} DEPENDS ${rules}.checked)
  add_dependencies(stage_${stage} includes_${stage})
endfunction()

# add_product(TARGET NAME STAGES stage... [EXCEPT stage...])
#
# Makes the static library plant_diffusion::NAME from these stages and all that they come after,
# less those that the stages of EXCEPT bring.
function(add_product target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "STAGES;EXCEPT")
  foreach(stage IN LISTS arg_STAGES)
    list(APPEND objects ${${stage}_objects})
    list(APPEND libraries ${${stage}_libraries})
  endforeach()
  foreach(stage IN LISTS arg_EXCEPT)
    list(REMOVE_ITEM objects ${${stage}_objects})
  endforeach()
  list(REMOVE_DUPLICATES objects)
  list(REMOVE_DUPLICATES libraries)
  # These consist of headers, which a user's program does not need.
  list(REMOVE_ITEM libraries nanoflann::nanoflann nlohmann_json::nlohmann_json)

  add_library(${target} STATIC ${objects})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${target} PRIVATE ${libraries})
endfunction()

# embed_files(STAGE file...)
#
# Gives the stage a header <embedded_files.h> with the text of each file: three.min.js becomes the
# std::string_view plant_diffusion::embedded::three_min_js.
function(embed_files stage)
  set(header "#pragma once\n#include <string_view>\nnamespace plant_diffusion::embedded\n{\n")
  string(APPEND header "using namespace std::string_view_literals;\n")
  foreach(path IN LISTS ARGN)
    get_filename_component(name "${path}" NAME)
    string(MAKE_C_IDENTIFIER "${name}" name)
    string(TOLOWER "${name}" name)
    file(READ "${path}" text)
    string(APPEND header "inline constexpr auto ${name} = R\"embedded(${text})embedded\"sv;\n")
  endforeach()
  set(folder "${PROJECT_BINARY_DIR}/generated/${stage}")
  file(WRITE "${folder}/embedded_files.new" "${header}}\n")
  configure_file("${folder}/embedded_files.new" "${folder}/embedded_files.h" COPYONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  target_include_directories(stage_${stage} SYSTEM PRIVATE "${folder}")
endfunction()
