# SPDX-License-Identifier: GPL-3.0-or-later
find_package(GTest REQUIRED)

file(GLOB test_sources CONFIGURE_DEPENDS cpp/*.cc)
add_executable(softfec-tests ${test_sources})
target_link_libraries(softfec-tests PRIVATE softfec-core GTest::gtest_main)
target_compile_options(softfec-tests PRIVATE -O1 -fopenmp-simd)
add_test(NAME softfec-tests COMMAND softfec-tests)
