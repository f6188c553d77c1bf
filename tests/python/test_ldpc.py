# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import softfec
from support import INSTRUCTION_SETS, WIFI_CODES, bpsk_llrs, frame_errors, random_bits, syndromes


def noisy_frames(random, name, ebn0_db, frames):
    encoder = softfec.ldpc_encoder(name)
    messages = random_bits(random, frames, encoder.k)
    return messages, bpsk_llrs(random, encoder.encode(messages), encoder.k / encoder.n, ebn0_db)


@pytest.mark.parametrize("name", WIFI_CODES)
def test_words_satisfy_the_published_base_matrix(data, random, name):
    _, n, rate = name.split("-")
    numbers = (data / f"ldpc/wifi/n{n}_r{rate.replace('/', '')}.qc").read_text().split()
    columns, rows, lifting, *shifts = map(int, numbers)
    identity = np.eye(lifting, dtype=np.float32)
    matrix = np.block([[np.roll(identity, shift, axis=1) * (shift >= 0) for shift in row]
                       for row in np.reshape(shifts, (rows, columns))])
    code = softfec.ldpc_code(name)
    assert np.array_equal(np.nonzero(matrix), code.ones())

    messages = random_bits(random, 8, code.k)
    words = softfec.ldpc_encoder(code).encode(messages)
    assert np.array_equal(words[:, :code.k], messages)
    assert not (matrix @ words.T % 2).any()


@pytest.mark.parametrize("file, name", [("n648_r12", "wifi-648-1/2"), ("n648_r56", "wifi-648-5/6"),
                                        ("n1296_r23", "wifi-1296-2/3"),
                                        ("n1944_r34", "wifi-1944-3/4")])
def test_another_encoders_codewords_are_reproduced(data, file, name):
    encoder = softfec.ldpc_encoder(name)
    bits = [int(digit) for digit in "".join((data / f"ldpc/codewords/{file}.bits")
                                            .read_text().split())]
    if len(bits) < encoder.n:
        pytest.xfail(f"{file}.bits holds {len(bits)} bits, not a codeword")
    words = np.reshape(bits, (-1, encoder.n))
    assert np.array_equal(encoder.encode(words[:, :encoder.k]), words)


@pytest.mark.parametrize("name, ebn0_db", [("wifi-648-1/2", 1.5), ("wifi-1944-5/6", 3.3)])
@pytest.mark.parametrize("rule", ["auto", "min-sum", "nms", "oms"])
def test_every_kernel_and_batch_size_gives_the_scalar_result(random, name, ebn0_db, rule):
    _, soft_bits = noisy_frames(random, name, ebn0_db, 150)
    expected = softfec.ldpc_decoder(name, 8, rule=rule, simd="scalar").decode_with_status(soft_bits)
    assert 0 < expected.checks_hold.sum() < 150
    for simd in INSTRUCTION_SETS[1:]:
        for kernel in ("auto", "one-codeword", "interleaved", "many-codewords"):
            decoder = softfec.ldpc_decoder(name, 8, rule=rule, kernel=kernel, simd=simd)
            parts = [decoder.decode_with_status(part) for part in np.split(soft_bits, [1, 4])]
            for field in ("bits", "iterations", "checks_hold"):
                assert np.array_equal(np.concatenate([getattr(part, field) for part in parts]),
                                      getattr(expected, field))


@pytest.mark.parametrize("name, ebn0_db, iterations, sum_product_fer",
                         [("wifi-648-1/2", 2.0, 25, 5.5e-3), ("wifi-1944-1/2", 1.5, 20, 6.9e-3)])
def test_the_default_is_within_0p15_db_of_sum_product(random, name, ebn0_db, iterations,
                                                      sum_product_fer):
    messages, soft_bits = noisy_frames(random, name, ebn0_db + 0.15, 8000)
    decoded = softfec.ldpc_decoder(name, iterations).decode(soft_bits)
    assert frame_errors(decoded, messages) / 8000 < sum_product_fer


@pytest.mark.parametrize("scale", [1e-20, 0.01, 0.5, 3, 1e20])
def test_the_scale_of_the_input_does_not_matter(random, scale):
    messages, soft_bits = noisy_frames(random, "wifi-1944-1/2", 2.2, 300)
    decoded = softfec.ldpc_decoder("wifi-1944-1/2").decode(scale * soft_bits)
    assert frame_errors(decoded, messages) == 0


@pytest.mark.parametrize("name", WIFI_CODES)
def test_saturation_leaves_no_errors_at_high_snr(random, name):
    messages, soft_bits = noisy_frames(random, name, 6.5, 1000)
    result = softfec.ldpc_decoder(name).decode_with_status(soft_bits)
    assert frame_errors(result.bits, messages) == 0
    assert result.checks_hold.all()


def test_odd_values_neither_wrap_nor_poison_a_frame(random):
    messages, soft_bits = noisy_frames(random, "wifi-648-1/2", 5, 50)
    signs = 2.0 * softfec.ldpc_encoder("wifi-648-1/2").encode(messages) - 1
    soft_bits[:, 0::20] = np.nan
    soft_bits[:, 1::20] = 0
    soft_bits[:, 2::20] = np.inf * signs[:, 2::20]
    soft_bits[:, 3::20] = 3e38 * signs[:, 3::20]
    soft_bits[:, 5] = -1e30 * signs[:, 5]
    assert frame_errors(softfec.ldpc_decoder("wifi-648-1/2").decode(soft_bits), messages) == 0


@pytest.mark.parametrize("magnitude", [1.0, np.inf])
def test_hard_decisions_are_corrected(random, magnitude):
    messages = random_bits(random, 50, 972)
    words = softfec.ldpc_encoder("wifi-1944-1/2").encode(messages)
    words ^= random.random(words.shape) < 0.03
    decoded = softfec.ldpc_decoder("wifi-1944-1/2").decode(magnitude * (2.0 * words - 1))
    assert frame_errors(decoded, messages) == 0


@pytest.mark.parametrize("value", [0.0, np.nan])
def test_an_erased_frame_is_not_called_decoded(value):
    result = softfec.ldpc_decoder("wifi-648-1/2", 7).decode_with_status(np.full(648, value))
    assert (result.bits.size, result.iterations[0], result.checks_hold[0]) == (324, 7, False)


def test_any_quasi_cyclic_matrix_encodes_and_corrects(random):
    # Full blocks make two rows redundant.
    code = softfec.ldpc_code.from_shifts(np.outer([0, 1, 3], range(7)).tolist(), 101)
    assert (code.n, code.k) == (707, 707 - 303 + 2)
    messages, soft_bits = noisy_frames(random, code, 5.5, 100)
    assert not syndromes(code, softfec.ldpc_encoder(code).encode(messages)).any()
    assert frame_errors(softfec.ldpc_decoder(code).decode(soft_bits), messages) == 0


@pytest.mark.parametrize("mistake, words", [
    (lambda: softfec.ldpc_code("wifi-1000-1/2"), "wifi-1000-1/2"),
    (lambda: softfec.ldpc_decoder("wifi-648-1/2", 0), "max_iterations"),
    (lambda: softfec.ldpc_decoder("wifi-648-1/2", rule="best"), "best"),
    (lambda: softfec.ldpc_decoder("wifi-648-1/2").decode(np.zeros(647)), "647.*648"),
    (lambda: softfec.ldpc_decoder("wifi-648-1/2").decode(np.zeros(648, complex)), "real"),
    (lambda: softfec.ldpc_encoder("wifi-648-1/2").encode(np.full(324, 255)), "0 or 1"),
    (lambda: softfec.ldpc_code.from_shifts([[0, 9]], 8), "shift 9"),
    (lambda: softfec.ldpc_code.from_shifts([[0, 1], [0]], 8), "row 1"),
    (lambda: softfec.ldpc_code.from_shifts([[0]], 8), "no message"),
])
def test_mistakes_are_named(mistake, words):
    with pytest.raises(ValueError, match=words):
        mistake()
