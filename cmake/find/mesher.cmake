# The libraries that a program needs in order to link with the mesher.
find_package(Threads QUIET)
note_unless(Threads_FOUND "a threads library")
find_versioned(Eigen3 3.3 libeigen3-dev NO_MODULE)
warn_if_newer(Eigen3 5.0)
find_package(ZLIB QUIET)
note_unless(ZLIB_FOUND "zlib (zlib1g-dev)")
find_versioned(pugixml 1.11 libpugixml-dev)
find_plain_library(matio matio.h libmatio-dev)
find_plain_library(zip zip.h libzip-dev)

# LASzip is optional in the build. A library that was built with it needs it.
if(with_laszip)
  find_plain_library(laszip laszip/laszip_api.h liblaszip-dev)
endif()
