# The compiler's flags for each kind of build.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or Sanitize" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -fno-math-errno)

string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# Without inlining, each operation on an Eigen vector is a chain of calls.
if(NOT "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_DEBUG}" MATCHES "(^| )-O")
  string(APPEND CMAKE_CXX_FLAGS_DEBUG " -Og")
endif()

# The address and undefined-behaviour sanitizers, the assertions of Eigen and the standard library,
# and deal.II's release library. The first finding ends the program.
set(CMAKE_CXX_FLAGS_SANITIZE "-Og -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS \
-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all")

# GCC's objects also keep their types, for the test of the one-definition rule. The programs are
# linked from the machine code beside them, which is much faster.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  string(APPEND CMAKE_CXX_FLAGS_SANITIZE " -flto -ffat-lto-objects")
  set(CMAKE_EXE_LINKER_FLAGS_SANITIZE -fno-lto)
endif()
