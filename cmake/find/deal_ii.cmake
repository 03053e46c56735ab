# Defines external::deal_ii, `deal_ii_machine_flags` and `deal_ii_bundles_muparser`. The caller may
# set `flavour` to choose deal.II's RELEASE or DEBUG library.
find_versioned(deal.II 9.4 libdeal.ii-dev HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
warn_if_newer(deal.II 9.7)
if(NOT deal.II_FOUND)
  return()
endif()

foreach(feature MPI P4EST TRILINOS)
  note_unless(DEAL_II_WITH_${feature} "DEAL_II_WITH_${feature} in the deal.II at ${DEAL_II_PATH}")
endforeach()

# Up to 9.7 deal.II itself insists on these packages.
if(DEAL_II_WITH_TRILINOS AND (DEAL_II_TRILINOS_VERSION VERSION_GREATER_EQUAL 17 OR
   (deal.II_VERSION VERSION_GREATER_EQUAL 9.8 AND NOT DEAL_II_TRILINOS_WITH_EPETRA)))
  note_missing("Trilinos 16 or earlier with Epetra, Amesos and ML; the deal.II at ${DEAL_II_PATH} \
has Trilinos ${DEAL_II_TRILINOS_VERSION} without them")
endif()

# Objects that were compiled for one of deal.II's libraries do not work with the other.
if(NOT flavour)
  list(GET DEAL_II_BUILD_TYPES -1 flavour)
  if(CMAKE_BUILD_TYPE STREQUAL "Debug")
    list(GET DEAL_II_BUILD_TYPES 0 flavour)
  endif()
endif()
if(NOT flavour IN_LIST DEAL_II_BUILD_TYPES)
  note_missing("the ${flavour} library of the deal.II at ${DEAL_II_PATH}")
  return()
endif()

# 9.4 lists its folders and libraries in variables. Later versions have a target that carries them.
if(deal.II_VERSION VERSION_LESS 9.5)
  set(deal_ii_library ${DEAL_II_LIBRARIES_${flavour}})
  set(deal_ii_folders ${DEAL_II_INCLUDE_DIRS})
  set(deal_ii_definitions ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}})
  set(deal_ii_dependencies ${deal_ii_library})
else()
  set(deal_ii_library ${DEAL_II_TARGET_${flavour}})
  if(NOT TARGET ${deal_ii_library})
    include(${DEAL_II_TARGET_CONFIG})
  endif()
  get_target_property(deal_ii_dependencies ${deal_ii_library} INTERFACE_LINK_LIBRARIES)
endif()
if(DEAL_II_WITH_MUPARSER AND NOT deal_ii_dependencies MATCHES "(lib|interface_)muparser")
  set(deal_ii_bundles_muparser TRUE)
endif()

# Of deal.II's flags only those that its headers and binary interface depend on are taken; its
# debugging symbols and loop unrolling would double the time to compile.
separate_arguments(deal_ii_flags NATIVE_COMMAND
                   "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_${flavour}}")
set(deal_ii_standard 17)
if(deal_ii_flags MATCHES "-std=[a-z]+\\+\\+(23|2b)")
  set(deal_ii_standard 23)
elseif(DEAL_II_WITH_CXX20 OR deal_ii_flags MATCHES "-std=[a-z]+\\+\\+(20|2a)")
  set(deal_ii_standard 20)
endif()
list(FILTER deal_ii_flags INCLUDE REGEX "^-(m|x|D_GLIBCXX|[fq]openmp|pthread|stdlib)")
set(deal_ii_machine_flags ${deal_ii_flags})
list(FILTER deal_ii_machine_flags EXCLUDE REGEX "openmp")

# deal.II names the linker that built it, which need not be here: Debian 13's names mold.
separate_arguments(deal_ii_link_flags NATIVE_COMMAND "${DEAL_II_LINKER_FLAGS}")
if(deal_ii_link_flags MATCHES "-fuse-ld=[^;]+")
  include(CheckLinkerFlag)
  set(CMAKE_REQUIRED_QUIET ON)
  check_linker_flag(CXX ${CMAKE_MATCH_0} PLANT_DIFFUSION_HAS_DEAL_II_LINKER)
  if(NOT PLANT_DIFFUSION_HAS_DEAL_II_LINKER)
    list(FILTER deal_ii_link_flags EXCLUDE REGEX "^-fuse-ld=")
  endif()
endif()

if(NOT TARGET external::deal_ii)
  add_library(external::deal_ii INTERFACE IMPORTED)
  target_include_directories(external::deal_ii INTERFACE ${deal_ii_folders})
  target_compile_features(external::deal_ii INTERFACE cxx_std_${deal_ii_standard})
  target_compile_options(external::deal_ii INTERFACE ${deal_ii_flags})
  target_compile_definitions(external::deal_ii INTERFACE ${deal_ii_definitions})
  target_link_options(external::deal_ii INTERFACE ${deal_ii_link_flags})
  target_link_libraries(external::deal_ii INTERFACE ${deal_ii_library})
endif()
