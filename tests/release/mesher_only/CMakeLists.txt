# A user's project that needs only the mesher.
cmake_minimum_required(VERSION 3.18)
project(mesher_only CXX)
find_package(plant_diffusion 0.2 REQUIRED COMPONENTS mesher OPTIONAL_COMPONENTS plant_diffusion)
message(STATUS "With the triangulation: ${plant_diffusion_plant_diffusion_FOUND}")

# Every object of the library is linked, so that any call of MPI or deal.II in it is a fault.
add_executable(mesher_only mesher_only.cc)
target_link_libraries(mesher_only -Wl,--whole-archive $<TARGET_FILE:plant_diffusion::mesher>
                      -Wl,--no-whole-archive plant_diffusion::mesher)
