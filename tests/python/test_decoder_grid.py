# SPDX-License-Identifier: GPL-3.0-or-later
"""Every family's default decoder against every kind of input, beside its exact rule.

The families come from the registry, so a new one is tested too.
"""

from functools import lru_cache

import numpy as np
import pytest
from demodulators import DEMODULATORS, thresholds_db
from gnuradio import blocks, gr, softfec
from gnuradio.softfec._native import code_families
from support import run, source_of

EXACT_RULES = ["bcjr", "sum-product", "auto"]  # the first that a family has
# Where a family has no first code, or one too long or too short to be telling.
CHOSEN = {"conv": ["conv-3/4:k=500"], "dvb": ["dvbs2-short-8/9"], "ldpc": [],
          "lte": ["lte:tbs=1000,n=1300"], "lte-turbo": ["lte-turbo-512"],
          "nr": ["nr:tbs=1000,n=1200"], "nr-ldpc": ["nr-bg2-48"],
          "turbo": ["turbo:k=500", "turbo:k=300,feedback=13,forward=15"],
          "uncoded": ["uncoded:k=100"], "wifi": ["wifi-648-5/6", "wifi-1944-1/2", "wifi-1296-3/4"]}
SPECS = {spec: next(rule for rule in EXACT_RULES if rule in family["rules"])
         for family in code_families()
         for spec in CHOSEN.get(family["name"], list(family["codes"])[:1])}
BITS_TO_TRY = 24000
# No rule can know what clipped values stood for, and in a deep fade the curves are flat.
ALLOWED_DB = {"clipped": 0.35, "deep-fade": 1.0}


@lru_cache(1)
def decoders(spec):
    code = softfec.code(spec)
    return code, softfec.decoder(code), softfec.decoder(code, rule=SPECS[spec])


def as_bytes(soft_bits):
    scale = 32 / np.abs(soft_bits).mean(1, keepdims=True)
    return np.int8(np.sign(soft_bits) * np.clip(np.rint(scale * np.abs(soft_bits)), 1, 127))


@pytest.mark.slow
@pytest.mark.parametrize("kind", DEMODULATORS)
@pytest.mark.parametrize("spec", SPECS)
def test_the_default_decoder_is_near_the_exact_rule_that_knows_the_channel(spec, kind):
    code, default, exact = decoders(spec)

    def mean_threshold(decode):
        return thresholds_db(code, decode, DEMODULATORS[kind],
                             min(BITS_TO_TRY // code.k + 2, 60)).mean()

    limit = mean_threshold(lambda given, true: exact.decode(true)) + ALLOWED_DB.get(kind, 0.25)
    assert mean_threshold(lambda given, true: default.decode(given)) < limit
    if kind != "deep-fade":  # a byte cannot hold values that are 40 dB apart
        assert mean_threshold(lambda given, true: default.decode(as_bytes(given))) < limit


def sent(random, spec, frames=3):
    messages = random.integers(0, 2, (frames, softfec.code(spec).k), np.uint8)
    return messages, softfec.encoder(spec).encode(messages)


@pytest.mark.parametrize("spec", SPECS)
def test_arrays_of_0_and_1_are_refused_by_name(random, spec):
    _, words = sent(random, spec)
    for kind in (np.uint8, np.int8, np.int64, np.float32, np.float64, bool):
        with pytest.raises(ValueError, match=r"all 0 or 1.*2\.0 \* bits - 1"):
            softfec.decoder(spec).decode(words.astype(kind))


@pytest.mark.parametrize("soft", ["float", "int8", "uint8"])
@pytest.mark.parametrize("spec", [*SPECS, "conv-ccsds"])
def test_blocks_take_0_and_1_for_hard_decisions(random, spec, soft):
    messages, words = sent(random, spec, 3000 if spec == "conv-ccsds" else 3)
    if spec == "conv-ccsds":
        words = softfec.encoder(spec).encode(messages.ravel())
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(source_of(words.ravel().astype(np.float32 if soft == "float" else np.uint8)),
                      softfec.decoder_fb(spec) if soft == "float" else
                      softfec.decoder_bb(spec, soft=soft), sink)
    run(flowgraph)
    assert np.array_equal(sink.data(), messages.ravel())


@pytest.mark.parametrize("spec", [*SPECS, "ccsds-c2", "nr:tbs=9000,n=18000,qm=4,rv=0/2",
                                  "lte:tbs=7000,n=30000"])
def test_soft_output_has_the_whole_codeword(random, spec):
    """One soft bit in 200 is wrong and one is missing, so the answer is no copy of the input."""
    _, words = sent(random, spec)
    soft_bits = random.normal(4.0 * (2.0 * words - 1), 0.5)
    if softfec.code(spec).k < softfec.code(spec).n:
        soft_bits[:, 50::200] *= -0.2
        soft_bits[:, 150::200] = 0
    for rule in {"auto", SPECS.get(spec, "auto")}:
        try:
            result = softfec.decoder(spec, rule=rule).decode_with_status(soft_bits,
                                                                         soft_output=True)
        except ValueError as error:
            assert "no soft output" in str(error) and SPECS[spec] in ("auto", "bcjr")
        else:
            assert np.array_equal(result.soft_codeword > 0, words), rule


def test_a_turbo_codes_soft_codeword_has_the_posteriors_of_its_message(random):
    """They come from another pass than `soft_bits` do."""
    _, words = sent(random, "lte-turbo-512")
    result = softfec.decoder("lte-turbo-512", rule="bcjr", max_iterations=2).decode_with_status(
        random.normal(1.4 * (2.0 * words - 1), 1.7), soft_output=True)
    distances = np.abs(result.soft_codeword[:, None] - result.soft_bits[..., None]).max(0)
    assert distances.min(1).max() < 0.02
