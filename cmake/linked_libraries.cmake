# The libraries that a program needs in order to link with ours, for the build and for the installed
# package. Sets `missing` to a line for each that is not found. The caller may set `flavour` to
# choose deal.II's RELEASE or DEBUG library.
set(missing "")
macro(note_unless found what)
  if(NOT ${found})
    string(APPEND missing "  ${what}\n")
  endif()
endmacro()

find_package(Threads QUIET)
note_unless(Threads_FOUND "a threads library")
find_package(Eigen3 3.3 QUIET NO_MODULE)
note_unless(Eigen3_FOUND "Eigen 3.3 or later (libeigen3-dev)")
find_package(ZLIB QUIET)
note_unless(ZLIB_FOUND "zlib (zlib1g-dev)")
find_package(pugixml 1.11 QUIET)
note_unless(pugixml_FOUND "pugixml 1.11 or later (libpugixml-dev)")

# For libraries that come without a CMake package that works.
macro(find_plain_library name header package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    add_library(external::${name} INTERFACE IMPORTED)
    target_include_directories(external::${name} INTERFACE "${${name}_INCLUDE_DIR}")
    target_link_libraries(external::${name} INTERFACE "${${name}_LIBRARY}")
  else()
    note_unless(FALSE "lib${name} (${package})")
  endif()
endmacro()
find_plain_library(matio matio.h libmatio-dev)
find_plain_library(zip zip.h libzip-dev)
find_plain_library(muparser muParser.h libmuparser-dev)

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
note_unless(deal.II_FOUND "deal.II 9.4 with MPI, p4est, Trilinos and muParser (libdeal.ii-dev)")
if(deal.II_FOUND)
  foreach(feature MPI P4EST TRILINOS MUPARSER)
    note_unless(DEAL_II_WITH_${feature} "DEAL_II_WITH_${feature} in the deal.II at ${DEAL_II_PATH}")
  endforeach()

  # Objects that were compiled for one of deal.II's libraries do not work with the other.
  if(NOT flavour)
    list(GET DEAL_II_BUILD_TYPES -1 flavour)
    if(CMAKE_BUILD_TYPE STREQUAL "Debug")
      list(GET DEAL_II_BUILD_TYPES 0 flavour)
    endif()
  endif()
  note_unless(DEAL_II_LIBRARIES_${flavour} "the ${flavour} library of the deal.II at ${DEAL_II_PATH}")

  # Of deal.II's flags only those that its headers and binary interface depend on are taken; its
  # debugging symbols and loop unrolling would double the time to compile.
  separate_arguments(deal_ii_flags NATIVE_COMMAND
                     "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_${flavour}}")
  list(FILTER deal_ii_flags INCLUDE REGEX "^-(m|x|D_GLIBCXX|[fq]openmp|pthread|stdlib)")
  set(deal_ii_machine_flags ${deal_ii_flags})
  list(FILTER deal_ii_machine_flags EXCLUDE REGEX "openmp")
  separate_arguments(deal_ii_link_flags NATIVE_COMMAND "${DEAL_II_LINKER_FLAGS}")

  add_library(external::deal_ii INTERFACE IMPORTED)
  target_include_directories(external::deal_ii INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_options(external::deal_ii INTERFACE ${deal_ii_flags})
  target_compile_definitions(external::deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS}
                             ${DEAL_II_USER_DEFINITIONS_${flavour}})
  target_link_options(external::deal_ii INTERFACE ${deal_ii_link_flags})
  target_link_libraries(external::deal_ii INTERFACE ${DEAL_II_LIBRARIES_${flavour}})
endif()

# deal.II brings the parallel HDF5, and one program should not call two.
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 QUIET COMPONENTS C)
note_unless(HDF5_FOUND "HDF5 (libhdf5-openmpi-dev)")
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
note_unless(MPI_FOUND "MPI (libopenmpi-dev)")
if(HDF5_FOUND AND MPI_FOUND)
  add_library(external::hdf5 INTERFACE IMPORTED)
  target_include_directories(external::hdf5 INTERFACE ${HDF5_C_INCLUDE_DIRS}
                             ${MPI_CXX_INCLUDE_DIRS})
  target_link_libraries(external::hdf5 INTERFACE ${HDF5_C_LIBRARIES} ${MPI_CXX_LIBRARIES})
endif()
