# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs what the README and the docs show."""

import re
import shutil
import subprocess

import pytest
from support import ROOT, without_network

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PROGRAMS = "softfec|scripts/|cmake|cpack|sudo"

# Stand-ins for a radio, a screen and patience.
CHANGES = {r"rx --usrp \S+( --phy link)": r"rx --usrp type=file,rx=air.cf32\1",
           r"rx --usrp type=b200": "rx --usrp type=file --duration 0.01",
           r"--soapy driver=rtlsdr": "--soapy driver=file,like=rtlsdr --duration 0.01",
           r"--usrp addr=\S+": "--usrp type=file,tx=air.cf32",
           r"wireshark -k -i -": "tshark -n -r -",
           r"^scripts/run --exec gnuradio-companion (.*)":
           r"(xvfb-run -a timeout 15 scripts/run --exec env PYTHONUNBUFFERED=1 "
           r"gnuradio-companion \1 || true) | grep '>>> Done'",
           r"bench --seconds 3": "bench --seconds 0.05 --only wlan"}


def commands_in(page):
    return re.findall(rf"^    ((?:{PROGRAMS}).*?)(?: +#.*)?$", page.read_text(), re.M)


def runs_here(command):
    return command.startswith(("softfec", "scripts/run"))


def python_in(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if any(map(runs_here, commands_in(page)))],
                         ids=lambda page: page.name)
def test_the_commands_run(page, tmp_path):
    shutil.copy(ROOT / "README.md", tmp_path)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "scripts").symlink_to(ROOT / "scripts")
    # A sender must have run before its receiver.
    for command in sorted(filter(runs_here, commands_in(page)), key=lambda one: "rx --usrp" in one):
        for shown, stand_in in CHANGES.items():
            command = re.sub(shown, stand_in, command)
        result = subprocess.run(without_network("bash", "-o", "pipefail", "-c", command),
                                cwd=tmp_path, capture_output=True, text=True, timeout=600)
        assert result.returncode == 0, f"{command}\n{result.stderr}"


def test_the_other_commands_are_those_of_the_installation_check():
    script = (ROOT / "scripts/check-install").read_text()
    others = [one for page in PAGES for one in commands_in(page) if not runs_here(one)]
    assert others and [one for one in others if one.removeprefix("sudo ") not in script] == []


@pytest.mark.parametrize("page", list(filter(python_in, PAGES)), ids=lambda page: page.name)
def test_the_python_runs(page, tmp_path):
    for program in python_in(page):
        subprocess.run(["python3", "-c", program], cwd=tmp_path, check=True, timeout=120)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text()
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-")
                              for one in headings]
