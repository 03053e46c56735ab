# Finds what the project builds on, and names all that is missing in one message.
include(${CMAKE_CURRENT_LIST_DIR}/find/helpers.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/find/laszip.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/find/mesher.cmake)
if(TARGET external::laszip)
  set(optional_format_libraries external::laszip)
  target_compile_definitions(external::laszip INTERFACE PLANT_DIFFUSION_WITH_LASZIP)
endif()
find_package(nanoflann QUIET)
note_unless(nanoflann_FOUND "nanoflann (libnanoflann-dev)")
find_versioned(nlohmann_json 3.9 nlohmann-json3-dev)

if(NOT PLANT_DIFFUSION_MESHER_ONLY)
  if(PLANT_DIFFUSION_DEBUG_DEAL_II)
    set(flavour DEBUG)
  endif()
  set(needs_headers TRUE)
  include(${CMAKE_CURRENT_LIST_DIR}/find/solver.cmake)

  find_file(THREE_JS three.min.js PATH_SUFFIXES share/javascript/three build)
  note_unless(THREE_JS "three.js r111 (libjs-three), or -DTHREE_JS=path/to/three.min.js")
  get_filename_component(three_folder "${THREE_JS}" DIRECTORY)
  find_file(THREE_JS_CONTROLS OrbitControls.js HINTS "${three_folder}" "${three_folder}/.."
            PATH_SUFFIXES examples/js/controls)
  note_unless(THREE_JS_CONTROLS
              "three.js's controls (libjs-three), or -DTHREE_JS_CONTROLS=path/to/OrbitControls.js")
endif()

find_package(GTest QUIET)

if(missing)
  message(FATAL_ERROR "These are missing (Debian's package in brackets):\n${missing}"
                      "On Debian, scripts/run installs the packages. Elsewhere, name their folders "
                      "in CMAKE_PREFIX_PATH and DEAL_II_DIR.")
endif()

# Eigen aligns its objects by the instruction set, so all stages must share deal.II's.
add_compile_options(${deal_ii_machine_flags})
