# What the searches in this folder share. They serve the build and the installed package, and
# add a line to `missing` for each library that they cannot use.
set(missing "")

macro(note_missing what)
  string(APPEND missing "  ${what}\n")
endmacro()

macro(note_unless found what)
  if(NOT ${found})
    note_missing("${what}")
  endif()
endmacro()

# find_versioned(PACKAGE OLDEST DEBIAN_PACKAGE [find_package argument...])
#
# The version is compared here, since `find_package` would call a package of the wrong version
# missing, and Eigen takes a request for 3.3 to exclude 5.
macro(find_versioned package oldest debian_package)
  find_package(${package} QUIET ${ARGN})
  if(NOT ${package}_FOUND)
    note_missing("${package} ${oldest} or later (${debian_package})")
  elseif(${package}_VERSION VERSION_LESS ${oldest})
    note_missing("${package} ${oldest} or later; ${${package}_VERSION} in ${${package}_DIR} is too old")
    set(${package}_FOUND FALSE)
  endif()
endmacro()

# Warns if the package is newer than the last series, such as 9.7, that is known to work.
function(warn_if_newer package series)
  if(${package}_FOUND AND ${package}_VERSION VERSION_GREATER ${series}.999)
    message(WARNING "${package} ${${package}_VERSION} is newer than ${series}, the last that "
                    "plant_diffusion is known to work with. Run the tests before you rely on it.")
  endif()
endfunction()

# Defines external::NAME for a library that comes without a CMake package that works.
macro(find_plain_library name header debian_package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    note_missing("lib${name} (${debian_package})")
  elseif(NOT TARGET external::${name})
    add_library(external::${name} INTERFACE IMPORTED)
    target_include_directories(external::${name} INTERFACE "${${name}_INCLUDE_DIR}")
    target_link_libraries(external::${name} INTERFACE "${${name}_LIBRARY}")
  endif()
endmacro()
