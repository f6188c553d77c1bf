# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-softfec VERSION 0.1.0 LANGUAGES C CXX)

option(SOFTFEC_BUILD_TESTS "Build the C++ tests (needs GoogleTest)" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra)

include(GNUInstallDirs)
include(cmake/FindGnuradioPython.cmake)
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec fft)
find_package(hwy 1.0 REQUIRED)
find_package(pybind11 2.8 REQUIRED)

add_subdirectory(lib)
add_subdirectory(python/softfec)
add_subdirectory(apps)
install(DIRECTORY grc/ DESTINATION ${GRC_BLOCKS_DIR} FILES_MATCHING PATTERN "*.yml")
install(DIRECTORY examples/ DESTINATION ${GR_PKG_DATA_DIR}/examples/softfec)

if(SOFTFEC_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
