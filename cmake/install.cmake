# The libraries with their CMake package, the manual, the program and the examples.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/plant_diffusion)

function(install_component component target)
  install(TARGETS ${target} EXPORT ${component}_targets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${component}_targets NAMESPACE plant_diffusion:: DESTINATION ${package_folder})
endfunction()

configure_file(cmake/plant_diffusionConfig.cmake.in package/plant_diffusionConfig.cmake @ONLY)
write_basic_package_version_file(package/plant_diffusionConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ cmake/find DESTINATION ${package_folder})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

# These are the library's released interface, so add one only with care.
foreach(stage IN LISTS stages)
  list(APPEND header_folders ${${stage}_folders})
endforeach()
list(REMOVE_DUPLICATES header_folders)
foreach(folder IN LISTS header_folders)
  if(EXISTS ${PROJECT_SOURCE_DIR}/include/plant_diffusion/${folder})
    install(DIRECTORY include/plant_diffusion/${folder}
            DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/plant_diffusion)
  endif()
endforeach()

install_component(mesher plant_diffusion_mesher)
if(PLANT_DIFFUSION_MESHER_ONLY)
  return()
endif()
install_component(plant_diffusion plant_diffusion_library)

set_target_properties(plant_diffusion PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS plant_diffusion)
set(data_folder ${CMAKE_INSTALL_DATADIR}/plant_diffusion)
install(DIRECTORY parameters meshes DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS
        PATTERN output EXCLUDE PATTERN __pycache__ EXCLUDE)
install(PROGRAMS scripts/solve.slurm scripts/sweep.slurm DESTINATION ${data_folder}/scripts)
