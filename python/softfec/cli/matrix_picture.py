# SPDX-License-Identifier: GPL-3.0-or-later
"""Pictures of a parity-check matrix."""

from pathlib import Path
from typing import Any

import numpy as np

from ..simulation.figures import as_label, new_figure, save_figure

SHADES = " .:+#"


def text_picture(code: Any, width: int = 72) -> str:
    """Darker characters stand for more ones. A character is about twice as high as wide."""
    width = min(width, code.shape[1])
    rows_per_line = 1 if width == code.shape[1] else 2 * code.shape[1] / width
    height = int(np.clip(round(code.shape[0] / rows_per_line), 1, 40))
    rows, columns = code.ones()
    counts = np.histogram2d(rows, columns, (height, width),
                            [(0, code.shape[0]), (0, code.shape[1])])[0]
    shades = np.ceil(counts / counts.max() * (len(SHADES) - 1)).astype(int)
    return "\n".join("|" + "".join(SHADES[shade] for shade in line) + "|" for line in shades)


def plot_matrix(code: Any, path: Path) -> None:
    rows, columns = code.ones()
    figure = new_figure(10, float(np.clip(10 * code.shape[0] / code.shape[1] + 0.8, 2.5, 10)))
    axes = figure.subplots()
    axes.plot(columns, rows, "ks", markersize=max(600 / code.shape[1], 0.75), markeredgewidth=0,
              rasterized=True)
    axes.set(xlim=(-0.5, code.shape[1] - 0.5), ylim=(code.shape[0] - 0.5, -0.5), xlabel="column",
             ylabel="row", title=as_label(code.name))
    save_figure(figure, path)
