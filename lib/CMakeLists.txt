# SPDX-License-Identifier: GPL-3.0-or-later

include(${PROJECT_SOURCE_DIR}/cmake/UnityGroups.cmake)

# The plain classes. The C++ tests link these objects, and so reach what the library hides.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.cc)
file(GLOB_RECURSE block_sources CONFIGURE_DEPENDS blocks/*.cc)
list(REMOVE_ITEM core_sources ${block_sources})
add_library(softfec-core OBJECT ${core_sources})
target_include_directories(softfec-core PUBLIC ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(softfec-core PUBLIC gnuradio::gnuradio-fft Volk::volk Boost::boost hwy::hwy
                      ZLIB::ZLIB Threads::Threads)
target_compile_definitions(softfec-core PRIVATE
    gnuradio_softfec_EXPORTS
    HWY_COMPILE_ALL_ATTAINABLE
    # Highway gains targets with each release; only those that the kernels use are compiled.
    "HWY_DISABLED_TARGETS=(~(HWY_BASELINE_TARGETS|HWY_SSE4|HWY_AVX2|HWY_AVX3))"
    $<$<BOOL:${SOFTFEC_ALLOW_SCALAR}>:SOFTFEC_ALLOW_SCALAR>)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    # Every AArch64 has NEON. Highway's dispatch would ask for AES too, which a Raspberry Pi 4 lacks.
    target_compile_definitions(softfec-core PRIVATE TOOLCHAIN_MISS_SYS_AUXV_H)
    target_compile_options(softfec-core PRIVATE -Wno-psabi)
endif()
# Multiply-adds are fused only where a kernel says so. Samples are kept finite, so complex products
# need no recovery from infinities.
target_compile_options(softfec-core PRIVATE
    -ffp-contract=off -fno-math-errno -fno-trapping-math -fopenmp-simd $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
build_in_groups(softfec-core 24)
# ccache can keep what GCC makes with a precompiled header; Clang's would go stale in it.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_precompile_headers(softfec-core PRIVATE
        <algorithm> <array> <atomic> <chrono> <cmath> <complex> <deque> <functional> <map> <memory>
        <mutex> <numeric> <optional> <set> <sstream> <string> <vector>)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
        target_precompile_headers(softfec-core PRIVATE <immintrin.h>)
    endif()
endif()

add_library(gnuradio-softfec SHARED ${block_sources})
target_include_directories(gnuradio-softfec PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gnuradio-softfec
    PUBLIC gnuradio::gnuradio-runtime gnuradio::gnuradio-fec
    PRIVATE $<BUILD_INTERFACE:softfec-core>)
if(NOT APPLE AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize") # whose run time comes with the program
    target_link_options(gnuradio-softfec PRIVATE LINKER:--no-undefined)
endif()
target_compile_features(gnuradio-softfec PUBLIC cxx_std_17)
build_in_groups(gnuradio-softfec 24)
set_target_properties(gnuradio-softfec PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

install(TARGETS gnuradio-softfec EXPORT gnuradio-softfec LIBRARY)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
install(EXPORT gnuradio-softfec NAMESPACE gnuradio:: FILE gnuradio-softfecTargets.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-softfec)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/gnuradio-softfecConfig.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-softfec)

# Under scripts/run, find_package takes the build tree; Companion's C++ flowgraphs need that.
configure_file(${PROJECT_SOURCE_DIR}/cmake/gnuradio-softfecConfig.cmake ${PROJECT_BINARY_DIR} COPYONLY)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/gnuradio-softfecTargets.cmake CONTENT [[
if(NOT TARGET gnuradio::gnuradio-softfec)
    add_library(gnuradio::gnuradio-softfec SHARED IMPORTED)
    set_target_properties(gnuradio::gnuradio-softfec PROPERTIES
        IMPORTED_LOCATION "$<TARGET_FILE:gnuradio-softfec>"
        INTERFACE_INCLUDE_DIRECTORIES "$<TARGET_PROPERTY:gnuradio-softfec,SOURCE_DIR>/../include"
        INTERFACE_LINK_LIBRARIES "gnuradio::gnuradio-runtime;gnuradio::gnuradio-fec"
        INTERFACE_COMPILE_FEATURES cxx_std_17)
endif()
]])
