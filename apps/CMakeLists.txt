# SPDX-License-Identifier: GPL-3.0-or-later
configure_file(softfec.in ${PROJECT_BINARY_DIR}/bin/softfec @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/softfec TYPE BIN)

# For scripts/run, which puts this folder first on PATH.
file(CREATE_LINK ${SOFTFEC_PYTHON} ${PROJECT_BINARY_DIR}/bin/python3 SYMBOLIC)
