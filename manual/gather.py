# SPDX-License-Identifier: GPL-3.0-or-later
"""Gathers the pages of the manual in one folder, and writes those of the reference."""

import inspect
import re
import shutil
import sys
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

from gnuradio import softfec

ROOT = Path(__file__).resolve().parents[1]
INCLUDE = ROOT / "include"

# A public name goes to the first page whose pattern it matches.
PYTHON_PAGES = {
    "Any code": r"code$|(en|de)coder|packet_|harq_|cc_",
    "LDPC": r"ldpc_",
    "Non-binary LDPC": r"nonbinary_",
    "Convolutional codes": r"conv_|\w+_checks",
    "Turbo and MSDD": r"turbo_|msdd_",
    "Any physical layer": r"phy_",
    "Wi-Fi": r"wlan_|with_fcs",
    "Link": r"link_|matched_",
    "Satellites": r"ccsds_|dvbs2_",
    "Mappers and demappers": r"\w*mapper",
    "Channels and the front end": r"channel|rf_|agc|adc|down_",
    "Files": r"\w+_(sink|source|writer)",
    "Simulation, meters and the processor": r"",
}
RETURNED_CLASSES = [
    *(f"_native.{name}" for name in (
        "any_code", "encoder", "decoder", "modulator", "demodulator", "decode_result", "conv_check",
        "wlan_frame")),
    "blocks.any_layer.Frame", "blocks.link.link_frame", "blocks.ccsds.ccsds_frame",
    "blocks.dvbs2.dvbs2_frame",
    "simulation.simulate.ErrorRates", "simulation.check_picking.Trial"]


def _heading(title: str) -> str:
    return f"{title}\n{'=' * len(title)}\n\n"


def _write_section(folder: Path, title: str, introduction: str, pages: dict[str, str]) -> None:
    folder.mkdir()
    files = {name: re.sub(r"\W+", "-", name.lower()) for name in pages}
    for name, text in pages.items():
        (folder / f"{files[name]}.rst").write_text(_heading(name) + text)
    (folder / "index.rst").write_text(
        f"{_heading(title)}{introduction}\n\n.. toctree::\n   :maxdepth: 1\n\n"
        + "".join(f"   {file}\n" for file in files.values()))


def _python_pages() -> dict[str, str]:
    pages = dict.fromkeys(PYTHON_PAGES, "")
    for name in softfec.__all__:
        title = next(title for title, pattern in PYTHON_PAGES.items() if re.match(pattern, name))
        kind = "class" if inspect.isclass(getattr(softfec, name)) else "function"
        pages[title] += f".. auto{kind}:: gnuradio.softfec.{name}\n\n"
    pages["Returned objects"] = "Other calls return these; a program does not make them.\n\n" + \
        "".join(f".. autoclass:: gnuradio.softfec.{name}()\n\n" for name in RETURNED_CLASSES)
    return pages


def _cpp_directives(xml: Path) -> Iterator[tuple[str, int, str]]:
    """The header, the line and the directive of each name that stands directly in a namespace."""
    def placed(element: ElementTree.Element, directive: str) -> tuple[str, int, str]:
        location, = element.findall("location")
        return location.attrib["file"], int(location.attrib["line"]), directive

    for path in xml.glob("namespace*.xml"):
        namespace, = ElementTree.parse(path).getroot()
        for inner in namespace.iter("innerclass"):
            found, = ElementTree.parse(xml / f"{inner.attrib['refid']}.xml").getroot()
            yield placed(found, f"{found.attrib['kind']}:: {inner.text}\n"
                                "   :members:\n   :undoc-members:")
        for member in namespace.iter("memberdef"):
            kind = member.attrib["kind"]
            yield placed(member, f"{kind}:: {namespace.findtext('compoundname')}::"
                                 f"{member.findtext('name')}{member.findtext('argsstring', '')}")


def _cpp_pages(xml: Path) -> dict[str, str]:
    pages: dict[str, str] = {}
    for header, _, directive in sorted(_cpp_directives(xml),
                                       key=lambda one: (one[0].count("/"), one)):
        # What stands between the includes and the namespace is about the whole header.
        before = (INCLUDE / header).read_text().partition("\nnamespace")[0]
        comment = re.findall(r"^//(?! SPDX) ?(.*)", before, re.M)
        opening = "\n".join([f"`#include <{header}>`\n", *comment])
        title = header.removeprefix("gnuradio/softfec/")
        pages[title] = f"{pages.get(title, opening)}\n\n.. doxygen{directive}\n"
    return pages


def _front_page() -> str:
    """The README, with a table of contents for each of its lists of pages."""
    text = (ROOT / "README.md").read_text()
    for title, table in re.findall(r"^### (.*?)\n\n(.*?)\n\n", text, re.M | re.S):
        pages = [f"{name} <{path}>" for name, path in re.findall(r"\[(.*?)\]\((.*?)\.md\)", table)]
        pages += ["python/index", "cpp/index"] if title == "Reference" else []
        text += "\n".join(["", "```{toctree}", ":hidden:", f":caption: {title}", *pages, "```", ""])
    return text


def gather(xml: Path, folder: Path) -> None:
    for name in ("docs", "examples", "tests/toy_family", "tests/toy_layer"):
        shutil.copytree(ROOT / name, folder / name)
    (folder / "index.md").write_text(_front_page())
    _write_section(folder / "python", "Python names",
                   "These come with `from gnuradio import softfec`.", _python_pages())
    _write_section(folder / "cpp", "C++ names",
                   "Each page is a header in `gnuradio/softfec`.", _cpp_pages(xml))


if __name__ == "__main__":
    gather(*map(Path, sys.argv[1:]))
