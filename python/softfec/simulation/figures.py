# SPDX-License-Identifier: GPL-3.0-or-later
"""Matplotlib figures, saved with no display."""

import io
from pathlib import Path
from typing import Any

from ..io.files import replace_file
from ..printable import printable


def new_figure(width: float, height: float) -> Any:
    from matplotlib.figure import Figure  # slow to import, and seldom needed

    return Figure(figsize=(width, height), layout="constrained")


def as_label(name: str) -> str:
    """Matplotlib reads dollars as maths, and hides a label that starts with an underscore."""
    return " " * name.startswith("_") + printable(name).replace("$", r"\$")


def check_picture_path(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf", ".jpg"):
        raise ValueError(f"{path}: a plot's name must end in .png, .svg, .pdf or .jpg")
    if not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no such folder")


def save_figure(figure: Any, path: Path) -> None:
    check_picture_path(path)
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:].lower(), dpi=100)
    replace_file(path, picture.getvalue())
