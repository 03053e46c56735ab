# The Debian package, which `cpack` makes of all that is installed.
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
if(with_laszip)
  list(APPEND development_packages liblaszip-dev)
endif()
list(JOIN development_packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
include(CPack)
