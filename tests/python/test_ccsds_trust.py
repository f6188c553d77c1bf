# SPDX-License-Identifier: GPL-3.0-or-later
"""Words that the CCSDS codes accept although they were not sent, and advice that must work."""

import re
from functools import lru_cache

import numpy as np
import pytest
from ccsds_signals import assert_all_found, line_levels, some_frames
from gnuradio import softfec
from gnuradio.filter import firdes
from radio_path import FAULTS, frames_of, on_air, with_faults
from scipy.signal import upfirdn
from support import command, json_lines

PUNCTURED = "conv:g=171/133,mode=stream,puncture=110110"
# The block code, the inner code, the modulation, an Es/N0 near the threshold, and other settings.
LINKS = {
    "default": ("rs-255-223", "conv-ccsds", "bpsk", 1.5, {}),
    "precoded": ("rs-255-223:interleave=2", "conv-ccsds", "qpsk", 5, {"differential": True}),
    "punctured": ("rs-255-223", PUNCTURED, "qpsk", 8, {}),
    "unrandomised": ("rs-146-114", "conv-ccsds", "bpsk", 2, {"randomiser": False}),
    "reed-solomon": ("rs-255-223", None, "bpsk", 7, {}),
    "c2": ("ccsds-c2", None, "bpsk", 5, {}),
    "unrandomised-c2": ("ccsds-c2", None, "bpsk", 5, {"randomiser": False})}


@lru_cache(1)
def clean_signal(link, count):
    block, inner, modulation, _, settings = LINKS[link]
    frames = some_frames(np.random.default_rng(1), count, softfec.code(block).k // 8)
    levels = line_levels(frames, block, inner, precoded=settings.get("differential"),
                         randomised=settings.get("randomiser", True))
    symbols = levels if modulation == "bpsk" else levels[:len(levels) // 2 * 2].view(complex)
    taps = firdes.root_raised_cosine(2, 2, 1, 0.35, 49)
    return frames, np.complex64(upfirdn(taps, symbols / np.abs(symbols), 2))


def frames_after_faults(random, link, fault, count, margin_db=0):
    """The numbers of frames that were sent and found, and the places of the wrong ones."""
    block, inner, modulation, esn0_db, settings = LINKS[link]
    frames, clean = clean_signal(link, 3 * count)
    period = (len(clean) - 47) / len(frames)
    byte = round(period / (softfec.code(block).n / 8 + 4))
    damaged = with_faults(random, clean, fault, np.int64(24 + period * np.arange(3 * count)), byte)
    codes = dict(code=inner, outer=block) if inner else dict(code=block)
    receiver = softfec.ccsds_receiver(2e5, 1e5, modulation=modulation, **codes, **settings)
    found = frames_of(receiver, on_air(random, damaged, 2, esn0_db + margin_db, 0.002))
    sent = {frame.tobytes() for frame in frames}
    return len(sent), len(found), [frame.sample for frame in found if frame.data not in sent]


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("link", LINKS)
def test_no_fault_makes_a_wrong_frame(random, link, fault):
    sent, found, wrong = frames_after_faults(random, link, fault, 50)
    assert not wrong and found > 0.6 * sent


def soft_symbols(random, levels, noise=0.5):
    return random.normal(np.concatenate([random.choice([-1, 1], 300), levels,
                                         random.choice([-1, 1], 300)]), noise)


@pytest.mark.slow
@pytest.mark.parametrize("block, given", [
    ("rs-252-220", 223), ("rs-254-222", 223), ("rs-252-220:interleave=5", 1115),
    ("rs-146-114", 116), ("rs-255-223", 222)])
def test_a_length_that_is_slightly_wrong_gives_no_frame_and_the_right_length(random, block, given):
    size = softfec.code(block).k // 8
    frames = some_frames(random, 700 if given < size else 30, size)
    receiver = softfec.ccsds_receiver(modulation="none", frame_bytes=given)
    assert not frames_of(receiver, soft_symbols(random, line_levels(frames, block)))
    assert receiver.hints()["decodes"]["frame_bytes"] == str(size)


def test_a_fade_over_a_marker_costs_no_frame_while_the_markers_keep_their_spacing(random):
    frames = some_frames(random, 6)
    levels = line_levels(frames).reshape(6, -1)
    levels[2, -100:] = levels[3, :30] = 0
    found = frames_of(softfec.ccsds_receiver(modulation="none"),
                      soft_symbols(random, levels.ravel()))
    assert {frame.data for frame in found} >= {frame.tobytes() for frame in np.delete(frames, 3, 0)}


@pytest.mark.parametrize("randomised", [False, True])
@pytest.mark.parametrize("inner", ["conv-ccsds", None])
def test_constant_frames_arrive_but_silence_is_not_one(random, inner, randomised):
    frames = np.uint8([[value] * 223 for value in (0, 0x55, 0xff, 0, 0)])
    levels = line_levels(frames, inner=inner, randomised=randomised)
    receiver = softfec.ccsds_receiver(modulation="none", code=inner or "none",
                                      randomiser=randomised)
    assert_all_found(frames_of(receiver, soft_symbols(random, levels, 0.3)), frames)
    silenced = levels.reshape(5, -1).copy()
    silenced[:, 200:] = 0
    assert not frames_of(receiver, silenced.ravel())


def counted_frames(random, count, size, version):
    frames = some_frames(random, count, size)
    frames[:, :5] = [[0x40, 5, 0, 0, i] if version == "aos" else [0x02, 0x30, i, i, 0x18]
                     for i in range(count)]
    return frames


def received(tmp_path, symbols, *options):
    np.float32(symbols).tofile(tmp_path / "in.f32")
    done = command("rx", "in.f32", "--phy", "ccsds", "--json", *options, cwd=tmp_path)
    return [bytes.fromhex(line["data"]) for line in json_lines(done.stdout)], done.stderr


@pytest.mark.parametrize("version", ["tm", "aos"])
@pytest.mark.parametrize("randomised", [False, True])
def test_the_headers_show_a_wrong_randomiser(random, tmp_path, randomised, version):
    symbols = soft_symbols(random, line_levels(counted_frames(random, 8, 223, version),
                                               randomised=randomised))
    right, wrong = ([], ["--no-randomiser"])[::1 if randomised else -1]
    assert "randomiser" not in received(tmp_path, symbols, *right)[1]
    assert f"Try {'without ' * randomised}--no-randomiser" in received(tmp_path, symbols, *wrong)[1]


@pytest.mark.parametrize("block, inner, randomised, given", [
    ("rs-255-223:interleave=5", "conv-ccsds", False, "--frame-bytes 1115"),
    ("rs-255-239:interleave=5", "conv-ccsds", True, ""),
    ("rs-132-100:interleave=4", "conv-ccsds", True, ""),
    ("rs-146-114", None, False, "--code ccsds-c2")])
def test_following_the_advice_gives_the_true_frames(random, tmp_path, block, inner, randomised,
                                                    given):
    frames = some_frames(random, 8, softfec.code(block).k // 8)
    symbols = soft_symbols(random, line_levels(frames, block, inner, randomised=randomised), 0.2)
    advice = re.search("Try (.*): with that", received(tmp_path, symbols, *given.split())[1])
    assert received(tmp_path, symbols, *advice[1].split())[0] == [one.tobytes() for one in frames]


def test_idle_frames_with_no_code_draw_no_advice(random, tmp_path):
    frames = some_frames(random, 8, 355)
    frames[:, :286] = 0
    found, said = received(tmp_path, soft_symbols(random, line_levels(frames, None)), "--outer",
                           "none", "--frame-bytes", "355")
    assert not found and "Try" not in said
