# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulations behind docs/results.md. Each module is one section of that page."""
