# The further libraries that a program needs in order to link with the whole of plant_diffusion.
# The build, which also compiles against them, sets `needs_headers`.
include(${CMAKE_CURRENT_LIST_DIR}/deal_ii.cmake)

# A deal.II that was built with its bundled muParser exports that copy's symbols, but installs no
# headers for it. A second copy would share its static objects, so the bundled one is used.
if(NOT deal_ii_bundles_muparser)
  find_plain_library(muparser muParser.h libmuparser-dev)
elseif(needs_headers AND NOT EXISTS "${MUPARSER_BUNDLED_HEADERS}/muParser.h")
  note_missing("the headers of the muParser that deal.II bundles: unpack the source of deal.II \
${deal.II_VERSION}, and give -DMUPARSER_BUNDLED_HEADERS=SOURCE/bundled/muparser_VERSION/include")
elseif(NOT TARGET external::muparser)
  add_library(external::muparser INTERFACE IMPORTED)
  target_include_directories(external::muparser INTERFACE ${MUPARSER_BUNDLED_HEADERS})
  target_link_libraries(external::muparser INTERFACE external::deal_ii)
endif()

# deal.II brings the parallel HDF5, and one program should not call two.
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 QUIET COMPONENTS C)
note_unless(HDF5_FOUND "HDF5 (libhdf5-openmpi-dev)")
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
note_unless(MPI_FOUND "MPI (libopenmpi-dev)")
if(HDF5_FOUND AND MPI_FOUND AND NOT TARGET external::hdf5)
  add_library(external::hdf5 INTERFACE IMPORTED)
  target_include_directories(external::hdf5 INTERFACE ${HDF5_C_INCLUDE_DIRS}
                             ${MPI_CXX_INCLUDE_DIRS})
  target_link_libraries(external::hdf5 INTERFACE ${HDF5_C_LIBRARIES} ${MPI_CXX_LIBRARIES})
endif()
