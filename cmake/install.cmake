# The program, the examples, the manual, the CMake package and the Debian package.
set_target_properties(plant_diffusion PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS plant_diffusion)
install(TARGETS plant_diffusion_library EXPORT targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

# These are the library's released interface, so add one only with care.
install(DIRECTORY include/ TYPE INCLUDE)

set(data_folder ${CMAKE_INSTALL_DATADIR}/plant_diffusion)
install(DIRECTORY parameters meshes DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS
        PATTERN output EXCLUDE PATTERN __pycache__ EXCLUDE)
install(PROGRAMS scripts/solve.slurm scripts/sweep.slurm DESTINATION ${data_folder}/scripts)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/plant_diffusion)
configure_file(cmake/plant_diffusionConfig.cmake.in package/plant_diffusionConfig.cmake @ONLY)
write_basic_package_version_file(package/plant_diffusionConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(EXPORT targets NAMESPACE plant_diffusion:: FILE plant_diffusionTargets.cmake
        DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})
install(FILES cmake/linked_libraries.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The plant_diffusion project")
set(CPACK_PACKAGE_DESCRIPTION
    "Turns a plant's skeleton or scan into a valid all-hexahedral mesh, and solves
a diffusion problem in it with deal.II. The recommended packages are for
programs that use the library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_NAME plant-diffusion)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Open MPI needs its own programs even to start a single rank.
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
file(STRINGS scripts/packages.txt development_packages REGEX "^build .*-dev$")
list(TRANSFORM development_packages REPLACE "^build " "")
list(FILTER development_packages EXCLUDE REGEX "nanoflann|nlohmann")
list(JOIN development_packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
include(CPack)
