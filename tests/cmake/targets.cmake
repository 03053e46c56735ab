if(CMAKE_BUILD_TYPE STREQUAL "Sanitize" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_project_test(one_definition_rule ${CMAKE_CURRENT_LIST_DIR}/one_definition_rule ${app_objects}
                   COMMAND_EXPAND_LISTS)
  set_tests_properties(one_definition_rule PROPERTIES LABELS core)
  add_dependencies(core_tests plant_diffusion_library plant_diffusion_mesher)
endif()
