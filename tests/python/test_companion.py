# SPDX-License-Identifier: GPL-3.0-or-later
"""The block definitions and example flowgraphs of GNU Radio Companion."""

import ast
import re
import subprocess

import numpy as np
import pytest
import yaml
from support import DEFINITIONS, ROOT, command, compiled, json_lines, tshark


def compile_and_run(flowgraph, folder, *arguments):
    return subprocess.run(["python3", compiled(flowgraph, folder), *arguments], cwd=folder,
                          stdout=subprocess.PIPE, text=True, check=True, timeout=120).stdout


def test_the_replay_example_writes_a_pcap(tmp_path):
    command("demo", cwd=tmp_path)
    compile_and_run(ROOT / "examples/wlan_file_to_pcap.grc", tmp_path)
    assert tshark(tmp_path / "frames.pcap", "wlan.fcs.status") == [["1"]] * 64


def test_the_link_replay_example_prints_its_frames(tmp_path):
    (tmp_path / "file").write_bytes(bytes(4000))
    command("tx", "file", "--phy", "link", "--output", "sent.cf32", cwd=tmp_path)
    assert len(json_lines(compile_and_run(ROOT / "examples/link_file_replay.grc", tmp_path))) == 3


def test_the_chain_example_runs_with_its_displays(tmp_path):
    script = compiled(ROOT / "examples/link_chain.grc", tmp_path)
    output = subprocess.run(["xvfb-run", "-a", "python3", script, "--seconds", "3"], text=True,
                            stdout=subprocess.PIPE, check=True, timeout=120).stdout
    counts = ast.literal_eval(re.search(r"\{.*\}", output)[0])
    assert counts["received"] > 0 and counts["lost"] == 0


def error_rates(example, folder):
    output = compile_and_run(ROOT / f"examples/{example}.grc", folder)
    return {name: float(ber) for name, ber in re.findall(r"^(\w+) BER (\S+)$", output, re.M)}


@pytest.mark.parametrize("example", ["ldpc_qam_awgn", "ldpc_in_fecapi", "msdd_jakes",
                                     "nonbinary_qam64"])
def test_an_example_link_makes_no_errors(tmp_path, example):
    assert error_rates(example, tmp_path) == {"decoder": 0}


def test_the_weibull_example_compares_four_decoders(tmp_path):
    rates = error_rates("ldpc_weibull_four_decoders", tmp_path)
    assert rates.pop("sum_product") == 0
    assert list(rates) == ["wbf", "iwbf", "irrwbf"] and all(0 < ber < 0.1 for ber in rates.values())


def test_the_convolutional_example_compares_three_decoders(tmp_path):
    rates = error_rates("conv_three_decoders", tmp_path)
    assert list(rates) == ["viterbi", "bcjr", "sum_product"]
    assert all(0 < ber < 0.005 for ber in rates.values())


def test_every_block_is_built_from_its_defaults(tmp_path):
    """One flowgraph holds them all, between null sources and sinks."""
    blocks, connections = [], []

    def add(block_id, **parameters):
        blocks.append({"name": f"block_{len(blocks)}", "id": block_id, "parameters": parameters,
                       "states": {"state": "enabled"}})
        return blocks[-1]["name"]

    def partner(port, index, stream_block, message_block, message_port):
        """This block's port, and a new block with the port that fits it."""
        if port["domain"] == "message":
            return port["id"], add(message_block), message_port
        return str(index), add(stream_block, type=port["dtype"]), "0"

    (tmp_path / "input").write_bytes(bytes(80))
    for definition in (yaml.safe_load(path.read_text()) for path in DEFINITIONS):
        name = add(definition["id"], **{entry["id"]: "input" for entry in definition["parameters"]
                                        if entry["dtype"] == "file_open"
                                        and "default" not in entry})
        for index, port in enumerate(definition.get("inputs", [])):
            ours, *theirs = partner(port, index, "blocks_null_source", "blocks_message_strobe",
                                    "strobe")
            connections.append([*theirs, name, ours])
        for index, port in enumerate(definition.get("outputs", [])):
            if "hide" not in port:
                connections.append([name, *partner(port, index, "blocks_null_sink",
                                                   "blocks_message_debug", "store")])
    for name, mcs in (("legacy", 7), ("vht", 9), ("he", 11)):
        transmitter = add("softfec_wlan_transmitter_c", format=name, mcs=mcs, coding="ldpc",
                          bandwidth="40", he_guard="0.8/4")
        connections += [[add("blocks_message_strobe"), "strobe", transmitter, "frames"],
                        [transmitter, "0", add("blocks_null_sink", type="complex"), "0"]]
    add("snippet", section="main_after_start", code="print('started'); self.stop()")
    options = {"id": "every_block", "generate_options": "no_gui", "run_options": "run"}
    (tmp_path / "every_block.grc").write_text(yaml.dump({
        "options": {"parameters": options, "states": {"state": "enabled"}}, "blocks": blocks,
        "connections": connections, "metadata": {"file_format": 1}}))
    assert "started" in compile_and_run(tmp_path / "every_block.grc", tmp_path)


def generic_flowgraph(folder, language):
    """Bytes from a file go through every generic stream block, and into two files."""
    def block(name, kind, **parameters):
        return {"name": name, "id": kind, "parameters": parameters, "states": {"state": "enabled"}}

    coding = {"code": "my_code", "packed": "True"}
    blocks = [
        block("my_code", "variable_softfec_code", value="wifi-648-1/2:punctured=640-647"),
        block("source", "blocks_file_source", file='"in"', type="byte", repeat="False"),
        block("encoder", "softfec_encoder_bb", **coding, other_codes="['conv-1/2', 'turbo']"),
        block("to_bytes", "digital_map_bb", map="[-30, 30]"),
        block("to_floats", "blocks_char_to_float", scale="8"),
        block("floats", "softfec_decoder_fb", **coding, settings="rule=nms,max_iterations=5"),
        block("softs", "softfec_decoder_bb", **coding, corrected_bits="True"),
        *(block(f"{name}_sink", "blocks_file_sink", file=name, type="byte", unbuffered="True")
          for name in ("floats", "softs"))]
    chain = ["source", "encoder", "to_bytes", "to_floats", "floats", "floats_sink"]
    pairs = [*zip(chain, chain[1:]), ("to_bytes", "softs"), ("softs", "softs_sink")]
    options = {"id": "generic", "generate_options": "no_gui", "run_options": "run",
               "output_language": language, "gen_cmake": "On"}
    (folder / "generic.grc").write_text(yaml.dump({
        "options": {"parameters": options, "states": {"state": "enabled"}},
        "blocks": blocks,
        "connections": [[first, "0", second, "0"] for first, second in pairs],
        "metadata": {"file_format": 1}}))
    return folder / "generic.grc"


@pytest.mark.parametrize("language", ["python", "cpp"])
def test_the_generic_blocks_in_a_generated_flowgraph(tmp_path, language):
    message = np.random.default_rng(1).bytes(81 * 5)
    (tmp_path / "in").write_bytes(message)
    script = compiled(generic_flowgraph(tmp_path, language), tmp_path)
    if language == "cpp":
        subprocess.run("cmake -S generic -B made -G Ninja -Wno-dev && cmake --build made",
                       shell=True, cwd=tmp_path, check=True)
    subprocess.run(["made/generic"] if language == "cpp" else ["python3", script], cwd=tmp_path,
                   check=True, timeout=60)
    assert (tmp_path / "floats").read_bytes() == (tmp_path / "softs").read_bytes() == message


def test_the_code_variable_offers_what_the_registry_has():
    definition, = (yaml.safe_load(path.read_text()) for path in DEFINITIONS
                   if path.name == "variable_softfec_code.block.yml")
    assert definition["parameters"][0]["options"] == \
        [line["name"] for line in json_lines(command("code", "list", "--json").stdout)]


@pytest.mark.parametrize("path", DEFINITIONS, ids=lambda path: path.name)
def test_a_definition_is_named_after_its_block_and_documented(path):
    definition = yaml.safe_load(path.read_text())
    assert path.name == definition["id"] + ".block.yml"
    assert definition["documentation"]
