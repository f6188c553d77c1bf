# SPDX-License-Identifier: GPL-3.0-or-later
# Sets SOFTFEC_PYTHON to an interpreter that imports GNU Radio. The first python3 on PATH often is
# not one (pyenv, conda).

if(NOT SOFTFEC_PYTHON)
    string(REPLACE ":" ";" search_directories "$ENV{PATH}:/usr/local/bin:/usr/bin")
    list(TRANSFORM search_directories APPEND /python3 OUTPUT_VARIABLE candidates)
    foreach(candidate IN LISTS PYTHON_EXECUTABLE candidates)
        execute_process(COMMAND "${candidate}" -c "import sys, gnuradio.gr; print(sys.executable)"
                        RESULT_VARIABLE failed OUTPUT_VARIABLE interpreter
                        OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
        if(NOT failed)
            set(SOFTFEC_PYTHON "${interpreter}" CACHE FILEPATH "The Python of GNU Radio" FORCE)
            break()
        endif()
    endforeach()
endif()
if(NOT SOFTFEC_PYTHON)
    message(FATAL_ERROR "No python3 on PATH imports gnuradio. Name one with -DSOFTFEC_PYTHON=...")
endif()
set(PYTHON_EXECUTABLE "${SOFTFEC_PYTHON}")

# Of this Python's own folders, the one in the prefix. GNU Radio's guess misses it under /usr.
if(NOT DEFINED GR_PYTHON_DIR)
    execute_process(
        COMMAND "${SOFTFEC_PYTHON}" -c "import site; print(*site.getsitepackages(), sep=';')"
        OUTPUT_VARIABLE site_folders OUTPUT_STRIP_TRAILING_WHITESPACE)
    foreach(folder IN LISTS site_folders)
        file(RELATIVE_PATH in_prefix "${CMAKE_INSTALL_PREFIX}" "${folder}")
        if(in_prefix MATCHES "^lib")
            set(GR_PYTHON_DIR "${in_prefix}")
            break()
        endif()
    endforeach()
endif()
