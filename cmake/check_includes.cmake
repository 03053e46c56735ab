# Fails if a file of a stage includes what the stage may not use. `add_stage` runs it as
#
#   cmake -DRULES=FILE -P check_includes.cmake
#
# where FILE sets `root`, `stage`, its `files`, and lists of folders: `known` has those of all
# stages, and `allowed` those of this stage and the ones that it comes after. `libraries` has the
# targets that it links.
cmake_minimum_required(VERSION 3.18)
include("${RULES}")

# Debian has deal.II in /usr/include, so the compiler alone would not keep it out of the mesher.
set(deal_ii_headers "^(deal\\.II/|mpi\\.h$)")

set(faults "")
foreach(file IN LISTS files)
  file(STRINGS "${root}/${file}" lines REGEX "^[ \t]*#[ \t]*include" ENCODING UTF-8)
  foreach(line IN LISTS lines)
    if(NOT line MATCHES "[<\"]([^>\"]+)[>\"]")
      continue()
    endif()
    set(header "${CMAKE_MATCH_1}")
    string(REGEX REPLACE "^(plant_diffusion/)?([^/]*)/.*" "\\2" folder "${header}")
    set(fault "")
    if(header MATCHES "(^|/)\\.\\./")
      set(fault "a header is named by its path from source/ or include/")
    elseif(folder IN_LIST known AND NOT folder IN_LIST allowed)
      set(fault "${stage} does not come after ${folder}")
    elseif(file MATCHES "^include/" AND EXISTS "${root}/source/${header}")
      set(fault "an installed header can include only installed ones")
    elseif(header MATCHES "${deal_ii_headers}" AND NOT "external::deal_ii" IN_LIST libraries)
      set(fault "${stage} is built without deal.II and MPI")
    endif()
    if(fault)
      string(APPEND faults "  ${file} includes ${header}, but ${fault}\n")
    endif()
  endforeach()
endforeach()

if(faults)
  message(FATAL_ERROR "${faults}Move the code, or change the stages in CMakeLists.txt.")
endif()
