# SPDX-License-Identifier: GPL-3.0-or-later
set(python_from_command ../python)
configure_file(softfec.in ${PROJECT_BINARY_DIR}/bin/softfec @ONLY)

get_filename_component(python_dir ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH python_from_command ${CMAKE_INSTALL_FULL_BINDIR} ${python_dir})
configure_file(softfec.in softfec @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/softfec TYPE BIN)

# The installed command says which paths to set. It needs all other files, so this folder is last.
string(CONFIGURE [[
    if("$ENV{DESTDIR}" STREQUAL "" AND NOT CMAKE_INSTALL_PREFIX MATCHES "/_CPack_Packages/")
        execute_process(COMMAND "${CMAKE_COMMAND}" -E env PYTHONDONTWRITEBYTECODE=1
                        "${CMAKE_INSTALL_PREFIX}/@CMAKE_INSTALL_BINDIR@/softfec" info --problems)
    endif()]] report_problems @ONLY)
install(CODE "${report_problems}")

# For scripts/run, which puts this folder first on PATH.
file(CREATE_LINK ${SOFTFEC_PYTHON} ${PROJECT_BINARY_DIR}/bin/python3 SYMBOLIC)
