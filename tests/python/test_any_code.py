# SPDX-License-Identifier: GPL-3.0-or-later
"""The registry of codes, and the encoders and decoders that serve all of them."""

import json
import multiprocessing
import os
import pickle
import subprocess
import warnings

import numpy as np
import pytest
import scipy.sparse
from gnuradio import softfec
from support import BUILD, INSTRUCTION_SETS, ROOT, command, frame_errors, json_lines, noisy_frames

HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
ONE_OF_EACH = ["wifi-648-1/2", "gf256-128-64", "conv-3/4:k=101", "turbo:k=200", "uncoded:k=5"]


def as_bytes(soft_bits, mean):
    return np.int8(np.clip(np.rint(soft_bits * mean / np.abs(soft_bits).mean()), -128, 127))


def test_every_listed_code_opens_and_round_trips(random):
    listed = json_lines(command("code", "list", "--json").stdout)
    assert {"wifi-1944-1/2", "gf64-576-480", "conv-5/6", "turbo"} <= {one["name"] for one in listed}
    shown = command("code", "list").stdout
    for entry in listed:
        assert entry["name"] in shown and entry["name"] in softfec.code.__doc__
        messages, words, _ = noisy_frames(random, entry["name"], 2, 0)
        assert np.array_equal(softfec.decoder(entry["name"]).decode(8.0 * words - 4), messages)


def test_the_numbers_of_the_link_are_those_of_version_1():
    assert softfec.link_code.names() == [
        *(f"wifi-{n}-{rate}" for n in (648, 1296, 1944) for rate in ("1/2", "2/3", "3/4", "5/6")),
        "conv-1/2", "conv-2/3", "conv-3/4", "conv-5/6", "turbo", "gf256-128-64", "gf256-256-128",
        "gf256-512-256", "gf64-576-288", "gf64-576-480"]


@pytest.mark.parametrize("spec", ["conv-117-155-11", "conv-1/2:k=64", "turbo:k=200,seed=5"])
def test_the_link_carries_any_code_that_its_receiver_is_given(spec):
    samples = softfec.link_transmitter().transmit(b"hello", spec, "qpsk")
    informed, plain = softfec.link_receiver(codes=[softfec.code(spec)]), softfec.link_receiver()
    assert [frame.payload for frame in informed.push(samples) + informed.flush()] == [b"hello"]
    assert plain.push(samples) + plain.flush() == [] and plain.counters()["unknown_code"] == 1


def test_a_spec_gives_the_released_classes_with_their_options(tmp_path):
    def same(first, second):
        assert type(first) is type(second) and (first.n, first.name) == (second.n, second.name)
        bits = np.arange(first.k) % 3 == 0
        assert np.array_equal(softfec.encoder(first).encode(bits),
                              softfec.encoder(second).encode(bits))

    meant = softfec.turbo_code(100, feedback=0o13, forward=0o15, terminated=False)
    same(softfec.code("TURBO:k=100, feedback=13,forward=15,terminated=0"), meant)
    same(softfec.code("turbo:k=100", feedback=0o13, forward="15", terminated=False), meant)
    same(softfec.code("conv-2/3", k=77), softfec.conv_code("conv-2/3", 77))
    meant = softfec.ldpc_code("wifi-648-1/2", punctured=[640, 641, 642, 647], shortened=[1])
    same(softfec.code("wifi-648-1/2:punctured=640-642/647,shortened=1"), meant)
    same(softfec.code(softfec.code("wifi-648-1/2"), punctured=np.array([640, 641, 642, 647]),
                      shortened=range(1, 2)), meant)
    for matrix in (HAMMING, HAMMING.tolist(), scipy.sparse.csr_matrix(HAMMING)):
        same(softfec.code(matrix), softfec.ldpc_code(HAMMING))
    path = tmp_path / "a:b=c.alist"
    path.write_text(softfec.code(HAMMING).to_text())
    same(softfec.code(path), softfec.ldpc_code(path))
    same(softfec.code(f"{path}:punctured=6"), softfec.ldpc_code(path, punctured=[6]))


def test_a_stray_file_does_not_hide_a_code(tmp_path):
    (tmp_path / "turbo").write_text("results")
    (tmp_path / "gfile").write_text(softfec.code(HAMMING).to_text())
    for spec, n in (("turbo", 1876), ("gfile", 7)):
        assert json.loads(command("code", "info", spec, "--json", cwd=tmp_path).stdout)["n"] == n


@pytest.mark.parametrize("spec, options, words", [
    ("wifi-1944-1/3", {}, "did you mean 'wifi-1944-1/2'"),
    ("trubo:k=9", {}, "did you mean 'turbo'"),
    ("conv-1/3", {}, "did you mean 'conv-1/2'"), ("turbo:sead=1", {}, "did you mean 'seed'"),
    ("turbo:k=9", {"k": 10}, "k is given twice"), ("turbo:k", {}, "key=value"),
    ("turbo:k=1.5", {}, "whole number"), ("gf256-128-64", {"k": 3}, "no option 'k'"),
    ("wifi-648-1/2:punctured=9-2", {}, "9-2"), (HAMMING, {"size": 1}, "no option 'size'"),
    (softfec.conv_code(), {"k": 5}, "goes with a SPEC")])
def test_a_mistake_in_a_spec_is_named(spec, options, words):
    with pytest.raises(ValueError, match=words):
        softfec.code(spec, **options)


@pytest.mark.parametrize("spec, settings, words", [
    ("conv-1/2", {"scale": 0.5}, "'scale', which belongs to sum-product"),
    ("conv-1/2", {"rule": "bcjr", "max_iterations": 3}, "'max_iterations'"),
    ("wifi-648-1/2", {"offset": 1}, "'offset', which belongs to oms"),
    ("wifi-648-1/2", {"rule": "wbf", "schedule": "flooding"}, "'schedule'"),
    ("wifi-648-1/2", {"precision": "float", "kernel": "one-codeword"}, "cannot use 'kernel'"),
    ("wifi-648-1/2", {"max_iteration": 3}, "did you mean 'max_iterations'"),
    ("wifi-648-1/2", {"rule": "viterbi"}, "viterbi"), ("turbo", {"osd_order": 1}, "'osd_order'"),
    ("uncoded", {"simd": "mmx"}, "mmx"), ("turbo", {"settings": "stop_early=maybe"}, "maybe")])
@pytest.mark.parametrize("make", [softfec.decoder, softfec.decoder_fb, softfec.decoder_bb,
                                  softfec.decoder_pdu, softfec.decoder_fecapi])
def test_a_setting_that_cannot_be_used_is_refused_by_name(make, spec, settings, words):
    with pytest.raises(ValueError, match=words):
        make(spec, **settings)


def test_the_released_decoders_only_warn():
    for rule in ("viterbi", "bcjr"):
        with pytest.warns(UserWarning, match=f"{rule} ignores scale"):
            softfec.conv_decoder_fb(softfec.conv_code(), rule=rule, scale=0.5)
    with pytest.warns(UserWarning, match="ignores offset"):
        softfec.ldpc_decoder("wifi-648-1/2", offset=1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        softfec.conv_decoder(softfec.conv_code(), rule="sum-product", scale=0.5)
        softfec.ldpc_decoder("wifi-648-1/2", offset=0.5)  # as Companion passes its defaults
    run = command(*"ber --code wifi-648-1/2 --ebn0 0 --jobs 2 --decoder nms:offset=1".split())
    assert run.stderr.count("ignores offset") == 1


@pytest.mark.parametrize("spec, released, settings", [
    ("wifi-648-1/2", softfec.ldpc_decoder, {"rule": "nms", "normalisation": 0.6,
                                            "max_iterations": 3, "schedule": "flooding"}),
    ("gf256-128-64", softfec.nonbinary_decoder, {"max_iterations": 2, "osd_order": 1}),
    ("conv-2/3:k=200", softfec.conv_decoder, {"rule": "sum-product", "scale": 0.9,
                                              "checks": [(0o364203, 0o202011)]}),
    ("turbo:k=200", lambda code, rule, **rest: softfec.turbo_decoder(code, **rest),
     {"rule": "bcjr", "max_iterations": 2, "stop_early": False})])
def test_settings_reach_the_decoder(random, spec, released, settings):
    soft_bits = noisy_frames(random, spec, 20, 1)[2]
    ours, usual = (softfec.decoder(spec, **one).decode(soft_bits) for one in (settings, {}))
    assert np.array_equal(ours, released(softfec.code(spec), **settings).decode(soft_bits))
    assert not np.array_equal(ours, usual)


@pytest.mark.parametrize("spec", ONE_OF_EACH[:4])
@pytest.mark.parametrize("kind", [np.float32, np.int8])
def test_corrected_bits_are_the_channels_errors(random, spec, kind):
    messages, words, soft_bits = noisy_frames(random, spec, 6, 6)
    soft_bits = soft_bits if kind is np.float32 else as_bytes(soft_bits, 30)
    soft_bits[:, 3] = 0  # an erasure is no error
    decoder = softfec.decoder(spec)
    assert decoder.decode_with_status(soft_bits).corrected_bits is None
    result = decoder.decode_with_status(soft_bits, corrected_bits=True)
    wrong = (np.sign(soft_bits) * (2.0 * words - 1) < 0).sum(axis=1)
    assert np.array_equal(result.bits, messages) and wrong.any()
    assert np.array_equal(result.corrected_bits, wrong)
    assert f"{wrong.sum()} bits corrected" in repr(result)


def test_corrected_bits_tell_noise_from_a_signal_where_viterbi_cannot(random):
    decoder = softfec.conv_decoder(softfec.conv_code())
    noise, signal = (decoder.decode_with_status(one, corrected_bits=True) for one in (
        random.normal(size=(20, decoder.n)), noisy_frames(random, "conv-1/2", 20, 4)[2]))
    assert noise.checks_hold.all()
    assert noise.corrected_bits.min() > 1.5 * signal.corrected_bits.max()


def test_corrected_bits_of_whole_symbols(random):
    words = noisy_frames(random, "gf64-576-288", 3, 0)[1]
    received = softfec.qam_mapper("qam64").map(words)
    received = received + random.normal(0, 0.1, (3, 2 * received.shape[1])).view(complex)
    result = softfec.decoder("gf64-576-288", input="symbols", corrected_bits=True) \
        .decode_with_status(softfec.symbol_demapper("qam64").demap(received, 0.02))
    wrong = ((softfec.qam_demapper("qam64").demap(received, 0.02) > 0) != words).sum(axis=1)
    assert result.checks_hold.all() and np.array_equal(result.corrected_bits, wrong) and wrong.any()


@pytest.mark.parametrize("spec, settings, ebn0_db", [
    ("wifi-648-1/2", {}, 1.6), ("wifi-648-5/6", {"rule": "sum-product"}, 3.4),
    ("wifi-648-1/2", {"rule": "oms"}, 1.6), ("conv-3/4:k=300", {}, 3.5),
    ("conv-1/2:k=300", {"rule": "bcjr"}, 2.5), ("turbo:k=300", {}, 1.5), ("gf64-576-288", {}, 1.4)])
@pytest.mark.parametrize("mean", [8, 50])
def test_soft_bytes_at_any_scale_lose_little(random, spec, settings, ebn0_db, mean):
    """A tenth of a decibel is about 1.5 times the errors here."""
    messages, _, soft_bits = noisy_frames(random, spec, 1000, ebn0_db)
    decoder, signed = softfec.decoder(spec, **settings), as_bytes(soft_bits, mean)
    exact, decoded = frame_errors(decoder.decode(soft_bits), messages), decoder.decode(signed)
    assert exact > 20 and frame_errors(decoded, messages) < 1.5 * exact
    assert np.array_equal(decoder.decode(signed[:50].view(np.uint8) ^ 128), decoded[:50])


@pytest.mark.parametrize("spec", ["wifi-648-1/2", "conv-2/3:k=333", "conv-1/2:k=3", HAMMING])
def test_soft_bytes_decode_alike_on_every_instruction_set(random, spec):
    n = softfec.code(spec).n
    received = np.int8(random.integers(-128, 128, (40, n)) // random.integers(1, 90, (40, 1)))
    received[:3] = [[0], [-128], [127]]
    results = [softfec.decoder(spec, simd=simd).decode_with_status(received)
               for simd in INSTRUCTION_SETS]
    assert len({one.bits.tobytes() + one.iterations.tobytes() for one in results}) == 1
    assert not results[0].checks_hold[0]


def test_unsigned_bytes_in_the_released_decoders(random):
    messages, words, _ = noisy_frames(random, "wifi-648-1/2", 2, 0)
    decoder = softfec.ldpc_decoder("wifi-648-1/2")
    assert np.array_equal(decoder.decode(np.uint8(np.where(words, 200, 56))), messages)
    with pytest.raises(ValueError, match="uint8.*0 or 1"):
        decoder.decode(words)


@pytest.mark.parametrize("spec", ONE_OF_EACH[:4])
def test_packed_arrays(random, spec):
    messages, words, _ = noisy_frames(random, spec, 3, 0)
    packed = np.packbits(messages)
    for form in (packed, packed.tobytes(), packed.tolist()):
        assert np.array_equal(softfec.encoder(spec, packed=True).encode(form), words.ravel())
    decoded = softfec.decoder(spec, packed=True).decode(8.0 * words.ravel() - 4)
    assert np.array_equal(decoded, packed)
    with pytest.raises(ValueError, match="whole number of frames"):
        softfec.encoder(spec, packed=True).encode(packed[:-2])


def all_ones(code):
    return softfec.encoder(code).encode(np.ones(code.k)).tolist()


def test_codes_pickle_for_other_processes():
    codes = [*map(softfec.code, ONE_OF_EACH), softfec.code(HAMMING, punctured=[6], name="mine"),
             softfec.code("wifi-648-2/3:shortened=0-9"), softfec.code("conv-7-5-1110", k=9),
             softfec.turbo_code(50, feedback=0o13, forward=0o15, seed=2**63 + 1)]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(all_ones, codes) == list(map(all_ones, codes))
    others = [softfec.link_code("turbo"), softfec.link_code(HAMMING), softfec.wlan_mode("he", 9)]
    for one in codes + others:
        assert repr(pickle.loads(pickle.dumps(one))) == repr(one) and "object at" not in repr(one)
    assert pickle.loads(pickle.dumps(codes[0])).lifting == 27


def test_modes_and_frames_describe_themselves():
    for mode in (softfec.wlan_mode("ht", 7, short_guard=True), softfec.wlan_mode("he", ltf=2)):
        again = eval(repr(mode), vars(softfec))
        assert pickle.dumps(again) == pickle.dumps(mode)
    receiver = softfec.wlan_receiver()
    samples = softfec.wlan_transmitter().transmit(softfec.with_fcs(bytes(20)), mode)
    assert "24 bytes, he MCS 0" in repr(receiver.push(samples) + receiver.flush())
    receiver = softfec.link_receiver()
    samples = softfec.link_transmitter().transmit(b"hello", "conv-1/2")
    assert "5 bytes, conv-1/2 qpsk" in repr(receiver.push(samples) + receiver.flush())
    assert repr(softfec.decoder("conv-1/2")) == "<decoder for conv-1/2: n=2060, k=1024>"


def test_a_turbo_result_file_of_version_1_resumes(tmp_path):
    (tmp_path / "r.json").write_bytes((ROOT / "tests/files/results-v1-turbo.json").read_bytes())
    run = "ber --frame-bits 100 --ebn0 1 --max-frames 128 --json --output r.json --resume --code"
    assert "fingerprint" in command(*run.split(), "turbo", cwd=tmp_path, status=2).stderr
    point, = json_lines(command(*run.split(), "turbo:feedback=13,forward=15,terminated=0,seed=1",
                                cwd=tmp_path).stdout)
    assert point["frames"] == 128


def test_a_toy_family_is_found_everywhere():
    assert sum(len(path.read_text().splitlines()) for path in ROOT.glob("tests/toy_family/*")) < 80
    library = BUILD / "tests/libtoy-family.so"
    loaded = {"env": {**os.environ, "LD_PRELOAD": str(library)}}
    assert "repetition" not in command("code", "list").stdout
    assert "repetition" in command("code", "list", **loaded).stdout
    assert "repetition" in command("ber", "--help", **loaded).stdout
    # Repeating a bit gains nothing in Eb/N0, so this is the error rate of BPSK at 4 dB.
    point, = json_lines(command("ber", "--code", "repetition:times=5", "--ebn0", 4, "--json",
                                "--frame-errors", 2000, **loaded).stdout)
    assert point["ber"] == pytest.approx(0.0125, rel=0.1)
    program = """if True:
        import pickle
        import numpy as np
        from gnuradio import digital, fec, softfec
        from support import through
        code = pickle.loads(pickle.dumps(softfec.code("repetition", k=4)))
        bits = np.uint8([1, 0, 0, 1] * 3)
        assert through(bits, softfec.encoder_bb(code)).data() == np.repeat(bits, 3).tolist()
        soft = np.float32(np.outer(2.0 * bits - 1, [1, 1, -1]))
        assert through(soft, softfec.decoder_fb(code)).data() == bits.tolist()
        assert through(bits, fec.extended_encoder(softfec.encoder_fecapi(code), None, "11"),
                       digital.chunks_to_symbols_bf([-1, 1]),
                       fec.extended_decoder(softfec.decoder_fecapi(code), None)
                       ).data() == bits.tolist()
        result = softfec.decoder(code, corrected_bits=True).decode_with_status(soft.ravel())
        assert result.corrected_bits.tolist() == [4, 4, 4]"""
    subprocess.run(["python3", "-B", "-c", program], cwd=ROOT / "tests/python", check=True,
                   **loaded)
