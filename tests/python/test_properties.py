# SPDX-License-Identifier: GPL-3.0-or-later
"""What must hold for any input. The examples are the same in every run."""

import json

import numpy as np
from gnuradio import softfec
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from support import INSTRUCTION_SETS, receive, syndromes

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

matrices = arrays(np.uint8, st.tuples(st.integers(1, 8), st.integers(9, 20)),
                  elements=st.integers(0, 1), fill=st.nothing()).filter(np.any)
any_float = st.floats(width=32)


@given(matrices, st.data())
def test_any_matrix_encodes_to_codewords_and_decodes_them(matrix, data):
    code = softfec.ldpc_code(matrix)
    message = data.draw(arrays(np.uint8, code.k, elements=st.integers(0, 1)))
    word = softfec.ldpc_encoder(code).encode(message)
    assert not (matrix @ word % 2).any()
    assert np.array_equal(softfec.ldpc_decoder(code).decode(8.0 * word - 4), message)


@given(matrices, st.data())
def test_any_spacing_and_encoding_gives_the_same_matrix(tmp_path_factory, matrix, data):
    text = softfec.ldpc_code(matrix).to_text("alist")
    space = data.draw(st.text(" \t", min_size=1, max_size=3))
    end = data.draw(st.sampled_from(["\n", "\r\n", "\r", "\n\n", " # 5 é\n", " \n% 1\n"]))
    encoding = data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    path = tmp_path_factory.getbasetemp() / "property.alist"
    path.write_bytes(text.strip().replace(" ", space).replace("\n", end).encode(encoding))
    assert softfec.ldpc_code(path).to_text("alist") == text


@given(arrays(np.float32, 648, elements=any_float), st.sampled_from(["auto", "sum-product", "oms"]))
def test_any_soft_bits_give_finite_output_and_an_honest_status(soft_bits, rule):
    code = softfec.ldpc_code("wifi-648-1/2")
    result = softfec.ldpc_decoder(code, 5, rule=rule).decode_with_status(soft_bits[None],
                                                                         soft_output=True)
    assert np.isfinite(result.soft_codeword).all()
    assert not (result.checks_hold[0] and syndromes(code, np.uint8(result.soft_codeword > 0)).any())


@given(arrays(np.float32, 92, elements=any_float))
def test_viterbi_is_the_same_on_every_instruction_set_for_any_input(soft_bits):
    code = softfec.conv_code("conv-1/2", 40)
    assert len({bytes(softfec.conv_decoder(code, simd=simd).decode(soft_bits))
                for simd in INSTRUCTION_SETS}) == 1


@given(st.binary(min_size=10, max_size=400), st.sampled_from(["legacy", "ht", "vht", "he"]),
       st.integers(0, 7), st.booleans(), st.integers(0, 500))
def test_any_wifi_frame_is_found_where_it_was_put(body, packet_format, mcs, ldpc, start):
    assume(packet_format != "legacy" or not ldpc)
    frame = softfec.with_fcs(body)
    mode = softfec.wlan_mode(packet_format, mcs, "ldpc" if ldpc else "bcc")
    found, = receive(np.pad(softfec.wlan_transmitter().transmit(frame, mode), (start, 0)))[0]
    assert found.data == frame and abs(found.sample - start) <= 2


@given(st.binary(min_size=1, max_size=300), st.sampled_from(softfec.link_code.names()),
       st.integers(0, 5000))
def test_any_link_payload_arrives_however_the_stream_is_cut(payload, code, cut):
    samples = softfec.link_transmitter().transmit(payload, code, "qpsk")
    receiver = softfec.link_receiver()
    frames = receiver.push(samples[:cut]) + receiver.push(samples[cut:]) + receiver.flush()
    assert [frame.payload for frame in frames] == [payload]


json_values = st.recursive(st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
                           lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
                           max_leaves=4)


@given(st.sampled_from(["datatype", "sample_rate", "dataset", "trailing_bytes", "num_channels",
                        "frequency", "header_bytes", "sample_start"]), json_values)
def test_any_sigmf_value_is_read_or_refused_by_name(tmp_path_factory, key, value):
    path = tmp_path_factory.getbasetemp() / "property.sigmf-meta"
    path.with_suffix(".sigmf-data").write_bytes(bytes(64))
    entry = {f"core:{key}": value}
    path.write_text(json.dumps({"global": {"core:datatype": "ci8", **entry}, "captures": [entry]}))
    try:
        assert softfec.iq_file_source(path).format == "ci8"
    except ValueError as mistake:
        assert str(path.parent) in str(mistake)
