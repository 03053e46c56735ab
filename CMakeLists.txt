cmake_minimum_required(VERSION 3.18)
project(plant_diffusion VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Hexahedral meshes of plants, and diffusion in them")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
option(PLANT_DIFFUSION_DEBUG_DEAL_II "Use deal.II's debug library in any build type" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -fno-math-errno)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/stages.cmake)

# A stage is a folder under source/. It builds on earlier ones only.
add_stage(base LIBRARIES Eigen3::Eigen Threads::Threads nlohmann_json::nlohmann_json)
add_stage(skeleton AFTER base LIBRARIES nanoflann::nanoflann)
add_stage(formats AFTER skeleton LIBRARIES pugixml::pugixml ZLIB::ZLIB external::matio external::zip)
add_stage(cloud AFTER skeleton)
add_stage(spline AFTER base)
add_stage(model AFTER skeleton spline)
add_stage(mesh AFTER model)
add_stage(growth AFTER mesh)
add_stage(output AFTER mesh LIBRARIES external::hdf5)
add_stage(triangulation AFTER mesh LIBRARIES external::deal_ii)
add_stage(diffusion AFTER triangulation output)
add_stage(parameters AFTER formats model LIBRARIES external::deal_ii)
add_stage(runtime AFTER base LIBRARIES external::deal_ii)
add_stage(fem AFTER triangulation output parameters runtime LIBRARIES external::muparser)
add_stage(physics AFTER fem)
add_stage(app AFTER cloud growth diffusion physics)

file(GLOB report_files CONFIGURE_DEPENDS source/output/report/*.js source/output/report/*.css
     source/output/report/*.html)
embed_files(output ${THREE_JS} ${THREE_JS_CONTROLS} ${report_files})

set_source_files_properties(source/base/version.cc PROPERTIES
                            COMPILE_DEFINITIONS PLANT_DIFFUSION_VERSION="${PROJECT_VERSION}")

set(header_only nanoflann::nanoflann nlohmann_json::nlohmann_json)
set(linked ${app_libraries})
list(REMOVE_ITEM linked ${header_only})
add_library(plant_diffusion_library STATIC ${app_objects})
set_target_properties(plant_diffusion_library PROPERTIES
                      OUTPUT_NAME plant_diffusion EXPORT_NAME plant_diffusion)
target_compile_features(plant_diffusion_library PUBLIC cxx_std_17)
target_include_directories(plant_diffusion_library PUBLIC
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(plant_diffusion_library PUBLIC Eigen3::Eigen external::deal_ii
                      PRIVATE ${linked})

add_executable(plant_diffusion source/main.cc)
target_link_libraries(plant_diffusion PRIVATE plant_diffusion_library)
target_include_directories(plant_diffusion PRIVATE source)

include(cmake/install.cmake)

if(GTest_FOUND)
  enable_testing()
  add_subdirectory(tests)
else()
  message(STATUS "GoogleTest (libgtest-dev) was not found, so the tests are left out")
endif()
