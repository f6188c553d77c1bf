# SPDX-License-Identifier: GPL-3.0-or-later
"""The promise of docs/compatibility.md. To extend the list, run this file and keep its output."""

import argparse
import inspect
import re
import subprocess

import pytest
import yaml
from gnuradio import softfec
from gnuradio.softfec import cli
from support import BUILD, DEFINITIONS, ROOT

PUBLIC = {name: value for name, value in vars(softfec).items()
          if not name.startswith("_") and not inspect.ismodule(value)}


def arguments_of(value):
    function = value.__init__ if inspect.isclass(value) else value
    if inspect.isfunction(function):
        return [name for name, one in inspect.signature(function).parameters.items()
                if name != "self" and one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)]
    return [name for name in re.findall(r"[(,] ?(\w+): ", function.__doc__ or "") if name != "self"]


def options_of(parser):
    yield parser.prog.replace(" ", "/"), re.findall(r"--[\w-]+", parser.format_usage())
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from options_of(command)


def surface():
    definitions = (yaml.safe_load(path.read_text()) for path in DEFINITIONS)
    settings = {name: value for name, value in vars(softfec._native).items()
                if name.endswith("_settings")}  # the keywords behind **settings
    return {**{name: arguments_of(value) for name, value in sorted((PUBLIC | settings).items())},
            **{one["id"]: [entry["id"] for entry in one["parameters"]] for one in definitions},
            **dict(options_of(cli._parser()))}


def test_no_released_name_or_argument_is_gone():
    present = surface()
    for line in (ROOT / "tests/files/public-surface.txt").read_text().splitlines():
        name, *arguments = line.split()
        assert set(arguments) <= set(present[name]), name
        if name in PUBLIC:
            assert list(dict.fromkeys(present[name]))[:len(arguments)] == arguments, name


def released_headers():
    """Each header, with the names that it declared in gr::softfec."""
    lines = (ROOT / "tests/files/public-headers.txt").read_text().splitlines()
    return {header: names for header, *names in map(str.split, lines)}


def run_compiler(*arguments):
    subprocess.run(["c++", "-std=c++17", f"-I{ROOT}/include", *arguments], check=True)


def test_no_released_header_is_gone():
    folder = ROOT / "include/gnuradio/softfec"
    assert [header for header in released_headers() if not (folder / header).is_file()] == []


def test_the_released_headers_declare_their_names(tmp_path):
    (tmp_path / "names.cc").write_text("".join(
        f"#include <gnuradio/softfec/{header}>\n"
        + "".join(f"namespace in_{number} {{ using gr::softfec::{name}; }}\n" for name in names)
        for number, (header, names) in enumerate(released_headers().items())))
    run_compiler("-fsyntax-only", "-DSPDLOG_FMT_EXTERNAL", tmp_path / "names.cc")


@pytest.mark.parametrize("name", ["ldpc-code", "any-code"])
def test_a_released_program_builds_and_runs(tmp_path, name):
    run_compiler(ROOT / f"tests/files/program-{name}.cpp", "-o", tmp_path / "program",
                 f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib", "-lgnuradio-softfec")
    assert subprocess.check_output([tmp_path / "program"], text=True).startswith("corrected in")


def test_all_lists_the_public_names():
    assert softfec.__all__ == sorted(PUBLIC)


def test_help_describes_every_public_name_and_its_arguments():
    for name, value in PUBLIC.items():
        text = vars(value).get("__doc__") if inspect.isclass(value) else value.__doc__
        # pybind11 starts a function's text with its signature.
        assert re.sub(r"^\w+\(.*", "", text or "").partition("Args:")[0].strip(), name
        described = dict(re.findall(r"^ +(\w+): (.*)", text.partition("Args:")[2], re.M))
        for argument in arguments_of(value):
            assert argument in described, (name, argument)
        for argument, words in described.items():
            if re.search("(rate|_hz|frequency|_db|_dbm|_us|_ppm)$", argument):
                assert re.search("Hz|dB| us|ppm", words) or argument == "rate", (name, argument)


@pytest.mark.parametrize("block, settings", [
    ("wlan_receiver_c", "wlan_settings"), ("rf_front_end_cc", "front_end_settings"),
    ("msdd_receiver_cb", "msdd_settings"), ("ldpc_decoder_fb", "ldpc_decoder")])
def test_help_has_the_keywords_that_a_block_passes_on(block, settings):
    for keyword in arguments_of(getattr(softfec._native, settings)):
        assert f"    {keyword}: " in PUBLIC[block].__doc__


if __name__ == "__main__":
    for name, arguments in surface().items():
        print(name, *dict.fromkeys(arguments))
