# SPDX-License-Identifier: GPL-3.0-or-later
"""The link in fading, with echoes and IQ imbalance; its interleaving, and its choice of decoder."""

import numpy as np
import pmt
import pytest
from faded_link import ECHOES, PAD, arrivals
from gnuradio import blocks, gr, softfec
from radio_path import frames_of
from support import ROOT, command, json_lines, run, source_of

FLAT = [*((f"rayleigh:doppler={doppler}", modulation, esn0_db)
          for modulation, levels in (("qpsk", (12, 9, 8)), ("qam16", (19, 16, 14)))
          for doppler, esn0_db in zip((5e-4, 1.5e-3, 5e-3), levels)),
        ("weibull:doppler=1.5e-3,beta=1", "qpsk", 20),
        ("weibull:doppler=1.5e-3,beta=2.5", "qpsk", 7.5), ("rician:doppler=1.5e-3,k=4", "qpsk", 7)]


@pytest.mark.parametrize("channel, modulation, esn0_db", FLAT)
def test_bursts_cross_flat_fading(channel, modulation, esn0_db):
    assert arrivals(channel, esn0_db, modulation=modulation)[0] >= 85


@pytest.mark.parametrize("doppler, esn0_db, echoes", [
    (5e-5, 11, ECHOES), (1.5e-4, 10, ECHOES), (5e-4, 13.5, ECHOES),
    (1.5e-4, 13, dict(delays=[0, 1, 3], powers_db=[0, -2, -5]))])
def test_bursts_cross_moving_echoes(doppler, esn0_db, echoes):
    assert arrivals(f"rayleigh:doppler={doppler}", esn0_db, echoes=echoes)[0] >= 85


@pytest.mark.parametrize("code, modulation, esn0_db", [
    ("conv-1/2", "qpsk", 30), ("gf64-576-288", "qam64", 28), ("gf256-256-128", "qpsk", 22)])
def test_other_families_cross_fading_too(code, modulation, esn0_db):
    assert arrivals("rayleigh:doppler=1.5e-3", esn0_db, 40, code, modulation)[0] >= 34


def test_further_passes_gain_and_obey_the_effort():
    none, usual = (arrivals("rayleigh:doppler=5e-3", 7, 60, effort=one)[0] for one in (0, 1))
    assert none + 15 < usual


@pytest.mark.parametrize("code, modulation, esn0_db", [
    ("wifi-1944-1/2", "qpsk", 6.5), ("conv-1/2", "qpsk", 11), ("gf64-576-288", "qam64", 17.5)])
def test_interleaving_gains_in_fading(code, modulation, esn0_db):
    plain, spread = (arrivals("rayleigh:doppler=5e-4", esn0_db, 40, code, modulation,
                              interleave=one)[0] for one in (False, True))
    assert plain < 24 and spread >= 32


def test_a_stored_interleaved_burst_decodes_and_is_still_what_is_sent():
    stored = np.fromfile(ROOT / "tests/files/link-v2.ci8", np.int8) / 32
    samples, payload = stored[::2] + 1j * stored[1::2], b"version 2 of the burst"
    assert [frame.payload for frame in frames_of(softfec.link_receiver(), samples)] == [payload]
    sent = softfec.link_transmitter(interleave=True).transmit(payload, "wifi-648-1/2", "qam16")
    assert np.abs(sent - samples).max() < 0.03


def test_the_stages_weight_and_deinterleave(random):
    payload = random.bytes(500)
    burst = softfec.link_transmitter(interleave=True).transmit(payload)
    faded = softfec.channel("rayleigh:doppler=1.5e-3", 0.2, 1).apply(np.r_[PAD, burst, PAD])
    flowgraph, log = gr.top_block(), blocks.message_debug()
    stages = [softfec.link_synchroniser_c(), softfec.link_demapper(),
              softfec.link_decoder(decoder="sum-product")]
    flowgraph.connect(source_of(faded), softfec.matched_filter_cc(), stages[0])
    for first, second in zip(stages, stages[1:]):
        flowgraph.msg_connect(first, "bursts", second, "bursts")
    flowgraph.msg_connect(stages[-1], "frames", log, "store")
    run(flowgraph)
    assert bytes(pmt.u8vector_elements(pmt.cdr(log.get_message(0))))[:-4] == payload


@pytest.mark.parametrize("offset, modulation, esn0_db", [(0.005, "qam256", 28), (0, "qam64", 23)])
def test_iq_imbalance_is_corrected(random, offset, modulation, esn0_db):
    burst = softfec.link_transmitter().transmit(random.bytes(1000), "wifi-1944-3/4", modulation)
    samples = np.tile(np.r_[PAD, burst], 10)
    samples = softfec.channel("awgn", 2 * 10 ** (-esn0_db / 10), 1).apply(
        samples * np.exp(2j * np.pi * offset * np.arange(len(samples))))
    skewed = softfec.rf_front_end(1e6, iq_gain_db=2, iq_phase_degrees=10).apply(samples)
    assert len(frames_of(softfec.link_receiver(), skewed)) == 10
    assert len(frames_of(softfec.link_receiver(effort=0), skewed)) == 0


def test_the_chosen_decoder_is_the_one_that_decodes():
    def good(esn0_db, code="wifi-1944-1/2", **options):
        return arrivals("awgn", esn0_db, 10, code, effort=0, **options)[0]

    assert good(3) == good(3, decoder="nms") == good(14, decoder="rule=wbf") == 10
    assert good(3, decoder="wbf") == good(3, decoder="rule=nms,max_iterations=1") == 0
    # Bit flipping is no rule of this code, which therefore keeps Viterbi.
    assert good(8, "conv-3/4", decoder="wbf") == 10
    assert good(8, "conv-3/4", decoder="rule=sum-product,max_iterations=1") < 5
    with pytest.raises(ValueError, match="did you mean 'nms'"):
        softfec.link_receiver(decoder="nmss")


def test_the_commands_interleave_and_choose_a_decoder(random, tmp_path):
    (tmp_path / "sent").write_bytes(random.bytes(700))
    command(*"tx sent --phy link --interleave --code conv-3/4 --output a.cf32".split(),
            cwd=tmp_path)
    line = "rx a.cf32 --phy link --decoder sum-product --effort 0 --json --output received"
    assert json_lines(command(*line.split(), cwd=tmp_path).stdout)[0]["code"] == "conv-3/4"
    assert (tmp_path / "received").read_bytes() == (tmp_path / "sent").read_bytes()
