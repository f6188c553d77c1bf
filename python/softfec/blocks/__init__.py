# SPDX-License-Identifier: GPL-3.0-or-later
"""The GNU Radio blocks, with friendlier arguments than their native classes."""
