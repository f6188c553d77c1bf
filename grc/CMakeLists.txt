# SPDX-License-Identifier: GPL-3.0-or-later
set(code_variable ${CMAKE_CURRENT_BINARY_DIR}/variable_softfec_code.block.yml)
add_custom_command(
    OUTPUT ${code_variable}
    COMMAND ${SOFTFEC_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/fill_in_codes.py
            ${CMAKE_CURRENT_SOURCE_DIR}/variable_softfec_code.block.yml.in ${code_variable}
            ${PROJECT_BINARY_DIR}/bin/softfec
    DEPENDS fill_in_codes.py variable_softfec_code.block.yml.in gnuradio-softfec _native
    VERBATIM)
add_custom_target(code-variable ALL DEPENDS ${code_variable})

install(DIRECTORY ./ DESTINATION ${GRC_BLOCKS_DIR} FILES_MATCHING PATTERN "*.yml")
install(FILES ${code_variable} DESTINATION ${GRC_BLOCKS_DIR})
