# SPDX-License-Identifier: GPL-3.0-or-later
# `cpack` in the build folder makes a Debian package. It needs dpkg-dev and file.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gr-softfec authors" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Soft-decision decoding for GNU Radio")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "LDPC, convolutional and turbo decoders, a QAM demapper, fading channels,
an error-rate simulator, a burst link, and a Wi-Fi receiver and transmitter.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gir1.2-gtk-3.0) # for Companion
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuradio-dev, python3-mpi4py, wireshark")

if(ENABLE_PYTHON)
    # The bindings fit one minor version of Python.
    execute_process(
        COMMAND ${SOFTFEC_PYTHON} -c
                "import sys; v = sys.version_info[1]; print(f'python3 (>= 3.{v}~), python3 (<< 3.{v + 1})')"
        OUTPUT_VARIABLE same_python OUTPUT_STRIP_TRAILING_WHITESPACE)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS
        "gnuradio (>= 3.10), ${same_python}, python3-numpy, python3-scipy, python3-matplotlib, python3-tqdm")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
        ${CMAKE_CURRENT_LIST_DIR}/debian/postinst ${CMAKE_CURRENT_LIST_DIR}/debian/prerm)
endif()
include(CPack)
