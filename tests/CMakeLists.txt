# SPDX-License-Identifier: GPL-3.0-or-later
find_package(GTest REQUIRED)

file(GLOB test_sources CONFIGURE_DEPENDS cpp/*.cc)
add_executable(softfec-tests ${test_sources})
target_link_libraries(softfec-tests PRIVATE softfec-core GTest::gtest_main)
target_compile_options(softfec-tests PRIVATE -O1 -fopenmp-simd)
add_test(NAME softfec-tests COMMAND softfec-tests)
if(NOT CMAKE_CROSSCOMPILING)
    add_subdirectory(fuzz)
endif()

# Only the Python tests use the toy family and the simulated radios.
if(NOT ENABLE_PYTHON)
    return()
endif()
# A family or a layer that is built like this joins every process that loads it.
add_library(toy-family MODULE toy_family/repetition.cc)
target_include_directories(toy-family PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(toy-family PRIVATE gnuradio-softfec)
add_library(toy-layer MODULE toy_layer/beacon.cc)
target_include_directories(toy-layer PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(toy-layer PRIVATE gnuradio-softfec)

find_package(UHD REQUIRED)
add_library(file-usrp MODULE file_usrp/file_usrp.cc)
target_include_directories(file-usrp SYSTEM PRIVATE ${UHD_INCLUDE_DIRS})
target_link_libraries(file-usrp PRIVATE ${UHD_LIBRARIES})
target_compile_options(file-usrp PRIVATE -O1)
set_target_properties(file-usrp PROPERTIES LIBRARY_OUTPUT_DIRECTORY uhd_modules)

find_package(SoapySDR REQUIRED CONFIG)
add_library(file-soapy MODULE file_usrp/file_soapy.cc)
target_link_libraries(file-soapy PRIVATE SoapySDR)
target_compile_options(file-soapy PRIVATE -O1)
set_target_properties(file-soapy PROPERTIES LIBRARY_OUTPUT_DIRECTORY soapy_modules)
