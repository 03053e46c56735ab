# A user's project, written for release 0.1. It must build unchanged with every later release.
cmake_minimum_required(VERSION 3.18)
project(outside CXX)
find_package(plant_diffusion 0.1 REQUIRED)
add_executable(outside outside.cc)
target_link_libraries(outside plant_diffusion::plant_diffusion)
