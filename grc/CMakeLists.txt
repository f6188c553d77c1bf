# SPDX-License-Identifier: GPL-3.0-or-later
set(code_variable ${CMAKE_CURRENT_BINARY_DIR}/variable_softfec_code.block.yml)
add_custom_command(
    OUTPUT ${code_variable}
    COMMAND ${SOFTFEC_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/fill_in_codes.py
            ${CMAKE_CURRENT_SOURCE_DIR}/variable_softfec_code.block.yml.in ${code_variable}
            ${PROJECT_BINARY_DIR}/bin/softfec
    DEPENDS fill_in_codes.py variable_softfec_code.block.yml.in gnuradio-softfec _native
    VERBATIM)
add_custom_command(
    OUTPUT family_blocks.stamp
    COMMAND ${SOFTFEC_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/write_family_blocks.py
            ${CMAKE_CURRENT_BINARY_DIR} ${PROJECT_BINARY_DIR}/bin/softfec
    COMMAND ${CMAKE_COMMAND} -E touch family_blocks.stamp
    DEPENDS write_family_blocks.py gnuradio-softfec _native
    VERBATIM)
add_custom_target(code-variable ALL DEPENDS ${code_variable} family_blocks.stamp)

install(DIRECTORY ./ DESTINATION ${GRC_BLOCKS_DIR} FILES_MATCHING PATTERN "*.yml")

set(layer_blocks ${CMAKE_CURRENT_BINARY_DIR}/layer_blocks.stamp)
add_custom_command(
    OUTPUT ${layer_blocks}
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python:$ENV{PYTHONPATH}
            ${SOFTFEC_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/layer_blocks.py ${CMAKE_CURRENT_BINARY_DIR}
    COMMAND ${CMAKE_COMMAND} -E touch ${layer_blocks}
    DEPENDS layer_blocks.py gnuradio-softfec _native
    VERBATIM)
add_custom_target(layer-blocks ALL DEPENDS ${layer_blocks})
install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/ DESTINATION ${GRC_BLOCKS_DIR}
        FILES_MATCHING PATTERN "*.yml" PATTERN CMakeFiles EXCLUDE)
