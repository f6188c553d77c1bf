# SPDX-License-Identifier: GPL-3.0-or-later
import ctypes
import itertools
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fec, softfec
from support import (INSTRUCTION_SETS, bpsk_llrs, command, complex_noise, frame_errors, json_lines,
                     pdu, random_bits, through, through_messages)

RULES = ["msdd", "msdd-forward", "differential"]


def faded_frames(random, code, frames, fading, snr_db):
    messages = random_bits(random, frames, code.k)
    symbols = softfec.msdd_transmitter(code).encode(messages)
    return messages, *softfec.channel(fading, 10 ** (-snr_db / 10), 1).apply(symbols,
                                                                             with_gains=True)


@pytest.mark.slow
def test_the_decoder_matches_that_of_itpp(random):
    code = softfec.turbo_code(400, interleaver="random")
    messages = random_bits(random, 300, code.k)
    soft_bits = bpsk_llrs(random, softfec.turbo_encoder(code).encode(messages), 0.5, 1.2)
    ours = softfec.turbo_decoder(code, 6, stop_early=False).decode(soft_bits)

    peers = ctypes.CDLL(str(Path(softfec.__file__).parent / "bench/libitpp_peers.so"))
    theirs = np.empty_like(ours)
    peers.itpp_turbo(soft_bits.ctypes, len(ours), code.k, code.interleaver.ctypes, 6, theirs.ctypes)
    assert 20 < frame_errors(theirs, messages) < 200
    # On the same noise they fail on the same frames, and even alike.
    assert frame_errors(ours, theirs) <= 6


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("terminated", [False, True])
def test_a_constituent_decoder_equals_brute_force(random, simd, terminated):
    # With the second encoder's bits erased, the first one alone decides.
    code = softfec.turbo_code(9, feedback=0o15, forward=0o13, terminated=terminated)
    messages = np.array(list(itertools.product([0, 1], repeat=9)))
    soft_bits = random.normal(0, 2, code.n)
    soft_bits[3:18:4] = soft_bits[24:] = 0
    weights = np.exp(softfec.turbo_encoder(code).encode(messages) @ soft_bits)
    result = softfec.turbo_decoder(code, 1, simd=simd).decode_with_status(soft_bits,
                                                                          soft_output=True)
    np.testing.assert_allclose(result.soft_bits,
                               np.log(weights @ messages / (weights @ (1 - messages))), atol=1e-4)


@pytest.mark.parametrize("k", [2, 3, 50, 930, 931])
@pytest.mark.parametrize("kind", ["odd-even", "s-random", "block"])
def test_interleavers_are_odd_even_permutations(k, kind):
    order = softfec.turbo_code(k, interleaver=kind).interleaver.astype(int)
    assert sorted(order) == list(range(k)) and not ((order - np.arange(k)) % 2).any()
    if kind == "s-random" and k > 900:
        assert min(abs(order[apart:] - order[:-apart]).min() for apart in range(1, 16)) >= 15


@pytest.mark.parametrize("mapping", ["paired", "split"])
def test_the_transmitter_sends_the_codeword_as_gray_phase_steps(mapping):
    code = softfec.turbo_code(40, mapping=mapping, terminated=False)
    symbols = softfec.msdd_transmitter(code).encode(np.eye(40))
    steps = np.rint(np.angle(symbols[:, 1:] / symbols[:, :-1]) / (np.pi / 2)).astype(int) % 4
    data, parity = steps // 2, (steps ^ steps // 2) & 1
    words = softfec.turbo_encoder(code).encode(np.eye(40))
    assert (symbols[:, 0] == 1).all() and (data.sum(axis=1) == 1).all()
    assert sorted(map(tuple, parity.T)) == sorted(map(tuple, words[:, 1::2].T))
    assert np.array_equal(parity[:, data.argmax(axis=1)], words[:, 1::2]) == (mapping == "paired")


@pytest.mark.parametrize("mapping", ["paired", "split"])
@pytest.mark.parametrize("rule", RULES + ["coherent"])
def test_vector_kernels_follow_the_reference_whatever_the_batch(random, rule, mapping):
    code = softfec.turbo_code(100, mapping=mapping)
    _, samples, gains = faded_frames(random, code, 10, "rayleigh:doppler=0.05", 4)
    settings = {"rule": rule, "max_iterations": 2}
    if rule == "coherent":
        samples, settings["noise_variance"] = samples * gains.conj(), 0.4

    def soft_bits(simd, frames):
        receiver = softfec.msdd_receiver(code, simd=simd, **settings)
        return receiver.decode_with_status(frames, soft_output=True).soft_bits

    expected = soft_bits("scalar", samples)
    for simd in INSTRUCTION_SETS[1:]:
        np.testing.assert_allclose(soft_bits(simd, samples), expected, atol=0.02, rtol=0.01)
        assert np.array_equal(soft_bits(simd, samples)[3], soft_bits(simd, samples[3]))


@pytest.mark.parametrize("window", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("told", [{}, {"doppler": 0, "noise_variance": 0, "signal_power": 1}])
def test_a_still_channel_with_no_noise_is_stable(random, window, told):
    code = softfec.turbo_code(200, mapping="split")
    messages = random_bits(random, 3, code.k)
    samples = softfec.msdd_transmitter(code).encode(messages) * np.exp(1j)
    result = softfec.msdd_receiver(code, window=window, **told).decode_with_status(samples)
    assert np.array_equal(result.bits, messages) and result.checks_hold.all()


@pytest.mark.parametrize("doppler", [0.002, 0.125, 0.2])
def test_a_high_snr_is_stable(random, doppler):
    code = softfec.turbo_code()
    messages, samples, _ = faded_frames(random, code, 64, f"rayleigh:doppler={doppler}", 70)
    assert frame_errors(softfec.msdd_receiver(code).decode(samples), messages) == 0


@pytest.mark.slow
@pytest.mark.parametrize("doppler, snr_db", [(0.01, 6), (0.125, 8.5), (0.2, 11.7)])
def test_estimating_costs_less_than_half_a_db(doppler, snr_db):
    code, fading = softfec.turbo_code(), f"rayleigh:doppler={doppler}"
    messages, samples, _ = faded_frames(np.random.default_rng(1), code, 600, fading, snr_db - 0.5)
    told = softfec.msdd_receiver(code, doppler=doppler, noise_variance=10 ** (0.05 - snr_db / 10),
                                 signal_power=1, frequency_offset=0)
    known = frame_errors(told.decode(samples), messages)

    _, samples, _ = faded_frames(np.random.default_rng(1), code, 600, fading, snr_db)
    samples = 3e-4 * samples * np.exp(2j * np.pi * 0.03 * np.arange(samples.shape[1]))
    assert 0 < frame_errors(softfec.msdd_receiver(code).decode(samples), messages) < known


@pytest.mark.parametrize("rule", RULES)
def test_useless_frames_fail_alone_and_a_few_bad_samples_cost_nothing(random, rule):
    code = softfec.turbo_code()
    messages, samples, _ = faded_frames(random, code, 5, "jakes:doppler=0.01", 15)
    samples[:3] = np.array([0, np.nan, 1])[:, None] * complex_noise(random, samples.shape[1])
    samples[3, [5, 300, 700]] = np.nan, np.inf, 0
    result = softfec.msdd_receiver(code, rule=rule).decode_with_status(samples, soft_output=True)
    assert list(result.checks_hold) == [False] * 3 + [True] * 2
    assert np.array_equal(result.bits[3:], messages[3:]) and np.isfinite(result.soft_bits).all()


def test_stream_pdu_and_fecapi_forms(random):
    code = softfec.turbo_code(300)
    bits = random_bits(random, 11 * code.k)
    for chain in ([softfec.msdd_transmitter_bc(code), softfec.channel_cc("jakes:doppler=0.1", 0.02),
                   softfec.msdd_receiver_cb(code)],
                  [softfec.turbo_encoder_bb(code), softfec.qam_mapper_bc("qpsk"),
                   softfec.qam_demapper_cf("qpsk"), softfec.turbo_decoder_fb(code)],
                  [fec.encoder(softfec.turbo_encoder_fecapi(code), 1, 1),
                   softfec.qam_mapper_bc("qpsk"), softfec.qam_demapper_cf("qpsk"),
                   fec.decoder(softfec.turbo_decoder_fecapi(code), 4, 1)]):
        assert np.array_equal(through(bits, *chain).data(), bits)
    for sender, link, receiver in (
            (softfec.msdd_transmitter_pdu, lambda sent: sent * np.complex64(1j),
             softfec.msdd_receiver_pdu),
            (softfec.turbo_encoder_pdu, lambda sent: np.float32(4.0 * sent - 2),
             softfec.turbo_decoder_pdu)):
        (_, sent), = through_messages(sender(code), [pdu(bits)], 1)
        (metadata, decoded), = through_messages(receiver(code), [pdu(link(sent))], 1)
        assert np.array_equal(decoded, bits) and metadata["checks_hold"]


def test_the_command_takes_a_window_and_a_mapping():
    run = ["ber", "--code", "turbo", "--channel", "jakes:doppler=0.125", "--ebn0", 10,
           "--max-frames", 40, "--json"]
    errors = [json_lines(command(*run, *more).stdout)[0]["frame_errors"]
              for more in (["--decoder", "msdd", "--mapping", "split"], ["--window", 1])]
    assert errors == [0, 40]
    for more, words in ((["--decoder", "msdd", "--modulation", "qam16"], "QPSK"),
                        (["--code", "turbo:feedback=9"], "'9'"), (["--window", 6], "1 to 5"),
                        (["--code", "turbo:size=1"], "size"), (["--decoder", "nms"], "nms")):
        assert words in command(*run, *more, status=2).stderr


@pytest.mark.parametrize("code, receiver, words", [
    ({"k": 1}, {}, "frame length"), ({"feedback": 0o36}, {}, "odd"),
    ({"forward": 0o37}, {}, "differ"), ({"forward": 0o777}, {}, "polynomial"),
    ({"interleaver": "spiral"}, {}, "spiral"), ({"mapping": "joint"}, {}, "joint"),
    ({}, {"window": 6}, "window"), ({}, {"doppler": 100}, "cycles a symbol"),
    ({}, {"noise_variance": -1}, "noise"), ({}, {"rule": "coherent"}, "noise variance"),
    ({}, {"max_iterations": 0}, "max_iterations"),
    ({"k": 65536, "interleaver": "block"}, {"window": 5}, "at most")])
def test_mistakes_are_named(code, receiver, words):
    with pytest.raises(ValueError, match=words):
        softfec.msdd_receiver(softfec.turbo_code(**code), **receiver)


@pytest.mark.parametrize("noise_variance", [1e-8, 1e-6, 1e-5, 1e-3])
def test_a_still_channel_with_little_noise_is_not_taken_for_fast_fading(random, noise_variance):
    code = softfec.turbo_code()
    messages = random_bits(random, 200, code.k)
    samples = softfec.channel("awgn", noise_variance).apply(
        softfec.msdd_transmitter(code).encode(messages))
    assert np.array_equal(softfec.msdd_receiver(code).decode(samples), messages)
