# SPDX-License-Identifier: GPL-3.0-or-later
"""Error-rate simulation around the C++ loop: stopping, result files, theory and plots."""
