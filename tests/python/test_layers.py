# SPDX-License-Identifier: GPL-3.0-or-later
"""The registry of physical layers, and the classes and blocks that serve all of them."""

import inspect
import os
import subprocess

import numpy as np
import pytest
import yaml
from gnuradio import softfec
from gnuradio.softfec.layers import LAYERS
from radio_path import frames_of
from support import BUILD, DEFINITIONS, ROOT, command, json_lines

WITH_TOY = {"env": {**os.environ, "LD_PRELOAD": str(BUILD / "tests/libtoy-layer.so")}}
JSON_KEYS = {
    "wlan": "snr_db cfo_hz format mcs coding bandwidth rate_mbps guard_us short_guard aggregated "
            "streams stbc length fcs",
    "link": "snr_db cfo_hz clock_ppm modulation format mcs coding code length fcs",
    "ccsds": "cfo_hz format corrected_bytes length data",
    "dvbs2": "cfo_hz format modcod short pilots transport_stream snr_db iterations length data"}


def test_a_toy_layer_is_found_everywhere(tmp_path, random):
    assert sum(len(path.read_text().splitlines()) for path in ROOT.glob("tests/toy_layer/*")) < 120
    assert "beacon" not in command("rx", "--help").stdout
    assert "--sync-word" in command("rx", "--help", **WITH_TOY).stdout
    (tmp_path / "sent").write_bytes(random.bytes(3000))
    for line in ("tx sent --output air.cf32", "rx air.cf32 --output received"):
        command(*line.split(), "--phy", "beacon", "--sync-word", 123456789, cwd=tmp_path,
                **WITH_TOY)
    assert (tmp_path / "received").read_bytes() == (tmp_path / "sent").read_bytes()
    assert "30 of 30" in command("demo", "--phy", "beacon", cwd=tmp_path, **WITH_TOY).stdout
    rates = command(*"ber --phy beacon --esn0 0,20 --max-frames 20 --json".split(), **WITH_TOY)
    assert [point["fer"] for point in json_lines(rates.stdout)] == [1, 0]

    flowgraph = """if True:
        import numpy as np
        import pmt
        from gnuradio import blocks, gr, softfec
        from support import finish, pdu, run
        top, log = gr.top_block(), blocks.message_debug()
        sender, receiver = softfec.phy_transmitter_c("beacon"), softfec.phy_receiver_c("beacon")
        top.connect(sender, receiver)
        top.msg_connect(receiver, "frames", log, "store")
        sender.to_basic_block()._post(pmt.intern("frames"), pdu(np.frombuffer(b"hello", np.uint8)))
        finish(sender)
        run(top)
        assert bytes(pmt.u8vector_elements(pmt.cdr(log.get_message(0)))) == b"hello" """
    for arguments in (["-c", flowgraph], [ROOT / "grc/layer_blocks.py", tmp_path],
                      ["-m", "pytest", "-qp", "no:cacheprovider", "test_phy_grid.py", "-k",
                       "beacon"]):
        subprocess.run(["python3", "-B", *arguments], cwd=ROOT / "tests/python", check=True,
                       **WITH_TOY)
    assert "sync_word" in (tmp_path / "softfec_beacon_receiver_c.block.yml").read_text()


@pytest.mark.parametrize("name", JSON_KEYS)
def test_a_line_of_json_keeps_its_keys_and_their_order(tmp_path, name):
    (tmp_path / "sent").write_bytes(b"\x47".ljust(188, b"x"))
    command("tx", "sent", "--phy", name, "--output", "air.sigmf", cwd=tmp_path)
    line = json_lines(command("rx", "air.sigmf", "--phy", name, "--json", cwd=tmp_path).stdout)[0]
    assert list(line) == ["sample", "samples", "sample_rate", *JSON_KEYS[name].split()]


@pytest.mark.parametrize("name", LAYERS)
def test_any_layer_works_on_arrays(name):
    sender, payload = softfec.phy_transmitter(name), b"\x47".ljust(188, b"x")
    payload = payload.ljust(223, b"y") if name == "ccsds" else payload
    samples = np.pad(np.concatenate([sender.transmit(payload), sender.flush()]), 500)
    frame, = frames_of(softfec.phy_receiver(name), samples)
    assert frame.data.startswith(payload) and frame.format and abs(frame.sample - 500) < 50


@pytest.mark.parametrize("name", LAYERS)
def test_help_the_command_and_companion_have_each_option(name):
    block = getattr(softfec, f"{name}_receiver_c")
    definition, = (yaml.safe_load(path.read_text()) for path in DEFINITIONS
                   if path.name == f"softfec_{name}_receiver_c.block.yml")
    usage = command("rx", "--help").stdout
    for key, option in LAYERS[name].receiving.options.items():
        assert inspect.signature(block).parameters[key].default == option.default
        assert option.description in " ".join(block.__doc__.split())
        assert key in [one["id"] for one in definition["parameters"]]
        assert "--" + option.spelling.replace("_", "-") in usage


@pytest.mark.parametrize("options, error, words", [
    ({"goldcode": 1}, TypeError, "did you mean 'gold_code'"),
    ({"gold_code": 1 << 20}, ValueError, "gold_code must be from 0 to 262141"),
    ({"stream": 1.5}, ValueError, "a whole number"), ({"offset": "far"}, ValueError, "a number")])
def test_a_wrong_option_is_named(options, error, words):
    with pytest.raises(error, match=words):
        softfec.dvbs2_receiver(**options)


def first_bits(code, count=64):
    sender = softfec.ccsds_transmitter(modulation="none", code=code)
    return np.packbits(sender.transmit(bytes(sender.frame_bytes)).real[:count] > 0).tobytes().hex()


def test_ccsds_uses_the_code_that_it_is_given_whatever_its_name(random):
    misnamed = softfec.code("ar4ja-1024-1/2", name="ccsds-c2")
    assert softfec.ccsds_transmitter(code=misnamed).frame_bytes == 128
    assert first_bits(misnamed) == first_bits("ar4ja-1024-1/2:name=mine") == "034776c7272895b0"
    assert first_bits(softfec.code("wifi-1296-1/2", name="ar4ja-1024-1/2"), 32) == "1acffc1d"
    own = softfec.code("ar4ja-1024-1/2:shortened=0-7")
    sender, frame = softfec.ccsds_transmitter(code=own), random.bytes(127)
    samples = np.concatenate([sender.transmit(frame), sender.flush()])
    assert [one.data for one in frames_of(softfec.ccsds_receiver(code=own), samples)] == [frame]
