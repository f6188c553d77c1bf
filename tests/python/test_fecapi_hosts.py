# SPDX-License-Identifier: GPL-3.0-or-later
"""FECAPI objects that are told which stock block holds them."""

import numpy as np
import pytest
import yaml
from gnuradio import digital, fec, softfec
from support import DEFINITIONS, pdu, random_bits, through, through_messages

SPECS = ["wifi-648-1/2", "conv-3/4", "conv-lte"]


def answers(block, inputs):
    return [data for _, data in through_messages(block, list(map(pdu, inputs)), len(inputs))]


@pytest.mark.parametrize("host", ["auto", "extended", "tagged", "async"])
def test_the_rate_does_not_depend_on_who_holds_the_object(host):
    coder = softfec.encoder_fecapi("wifi-648-1/2", host=host)
    holders = [fec.encoder(coder, 1, 1) for _ in range(3)]
    assert coder.rate() == pytest.approx(2)
    if host != "auto":  # as C++ calls it
        assert fec.generic_encoder.rate(coder) == pytest.approx(2)
    del holders


@pytest.mark.parametrize("spec", SPECS)
def test_the_packed_async_encoder_is_always_told_the_same_rate(spec):
    coder = softfec.encoder_fecapi(spec, host="packed-async")
    rate = fec.generic_encoder.rate(coder)
    word, = answers(fec.async_encoder(coder, True, False, False, 1), [np.uint8([7])])
    assert word.size <= rate == fec.generic_encoder.rate(coder)


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("host", ["async", "packed-async"])
def test_a_named_async_host_gives_what_the_guess_gives(random, spec, host):
    packed = host == "packed-async"
    sent = [random.integers(0, 256, size, np.uint8) for size in (1, 17, 81, 300)]
    sent = sent if packed else list(map(np.unpackbits, sent))
    results = []
    for told in ("auto", host):
        words = answers(fec.async_encoder(softfec.encoder_fecapi(spec, host=told), packed, False,
                                          False, 1500), sent)
        soft_bits = [8 * np.float32(np.unpackbits(one) if packed else one) - 4 for one in words]
        found = answers(fec.async_decoder(softfec.decoder_fecapi(spec, host=told), packed, False,
                                          1500), soft_bits)
        assert [list(one[:each.size]) for one, each in zip(found, sent)] == list(map(list, sent))
        results.append([list(one) for one in words + found])
    assert results[0] == results[1]


def test_a_named_decoder_is_not_misled_by_a_programs_own_calls(random):
    """These two calls are the async block's, for which a guessing object takes floats."""
    code = (100, 7, 2, [109, 79], 0)
    decoder = softfec.cc_decoder.make(*code, -1, fec.CC_TERMINATED, host="extended")
    fec.get_history(decoder)
    decoder.rate()
    assert fec.get_decoder_input_item_size(decoder) == 1
    bits = random_bits(random, 300)
    encoder = softfec.cc_encoder_make(*code, fec.CC_TERMINATED, host="extended")
    assert np.array_equal(bits, through(bits, fec.extended_encoder(encoder, None, "11"),
                                        digital.chunks_to_symbols_bf([-1, 1]),
                                        fec.extended_decoder(decoder, None)).data())


def test_mistakes_are_named():
    with pytest.raises(ValueError, match="did you mean 'tagged'"):
        softfec.ldpc_decoder_fecapi("wifi-648-1/2", host="taged")
    with pytest.raises(ValueError, match="packs by itself"):
        softfec.encoder_fecapi("conv-1/2", packed=True, host="packed-async")


def test_companion_offers_the_hosts_for_every_object():
    objects = [yaml.safe_load(path.read_text()) for path in DEFINITIONS
               if path.name.endswith(("_fecapi.block.yml", "coder_def.block.yml"))]
    assert len(objects) == 12
    for definition in objects:
        hosts, = (one["options"] for one in definition["parameters"] if one["id"] == "host")
        assert len({softfec.encoder_fecapi("uncoded", host=host) for host in hosts}) == 5
        assert "host='${host}'" in definition["templates"]["var_make"]


def test_the_packed_async_encoder_refuses_an_object_for_another_host():
    """It would make too little room for a long packet."""
    coder = softfec.encoder_fecapi("conv-1/2", host="tagged")
    block = fec.async_encoder(coder, True)
    with pytest.raises(ValueError, match="needs host='packed-async'"):
        coder.set_frame_size(800)  # as the block does for each packet
    del block
