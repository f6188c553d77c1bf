# SPDX-License-Identifier: GPL-3.0-or-later
"""What a family declares once must hold in every place that takes or shows it."""

import re

import numpy as np
import pytest
import yaml
from gnuradio import softfec
from gnuradio.softfec._native import code_families
from support import DEFINITIONS, command, compiled, noisy_frames, random_bits, through

FAMILIES = {family["name"]: family for family in code_families()}
OWN_NAMES = {"ldpc": "wifi-648-1/2", "conv": "conv-2/3:k=200", "turbo": "turbo:k=200",
             "nonbinary": "gf256-128-64"}
SETTINGS = [(family, name) for family in OWN_NAMES for name in FAMILIES[family]["settings"]]


def rule_with(family, name):
    return next(rule for rule, names in FAMILIES[family]["rules"].items() if name in names)


def in_one_line(text):
    return " ".join(text.split())


@pytest.mark.parametrize("family, name", [(family, name) for family, name in SETTINGS
                                          if FAMILIES[family]["settings"][name]["most"]])
def test_a_range_holds_to_its_ends(family, name):
    declared, spec = FAMILIES[family]["settings"][name], OWN_NAMES[family]
    kind, step = (int, 1) if declared["type"] == "integer" else (float, 0.001)
    rule = {"rule": rule_with(family, name)}
    for make, more in ((softfec.decoder, rule), (getattr(softfec, f"{family}_decoder"),
                                                 rule if family in ("ldpc", "conv") else {})):
        for end, outward in ((declared["least"], -step), (declared["most"], step)):
            make(spec, **more, **{name: kind(end)})
            with pytest.raises(ValueError, match=f"{name} must be from"):
                make(spec, **more, **{name: kind(end + outward)})


@pytest.mark.parametrize("family, name", SETTINGS)
def test_the_declared_default_is_the_one_in_use(random, family, name):
    spec, rule = OWN_NAMES[family], rule_with(family, name)
    soft_bits = noisy_frames(random, spec, 8, 0)[2]
    usual, spelt_out = (softfec.decoder(spec, rule=rule, **more).decode_with_status(soft_bits)
                        for more in ({}, {name: FAMILIES[family]["settings"][name]["default"]}))
    assert np.array_equal(usual.bits, spelt_out.bits)
    assert np.array_equal(usual.iterations, spelt_out.iterations)


def test_every_help_shows_each_setting():
    listing = command("code", "list").stdout
    for family, name in SETTINGS:
        words = FAMILIES[family]["settings"][name]["help"]
        for text in (listing, softfec.decoder.__doc__,
                     getattr(softfec, f"{family}_decoder_fb").__doc__):
            assert words in in_one_line(text), (family, name)
    assert "(from 0.1 to 1; default: 0.75)" in listing and "default: 0.4)" in listing
    assert re.search(r"receivers +of differential QPSK: msdd, ", listing)
    assert FAMILIES["turbo"]["modem"]["settings"]["window"]["help"] in \
        in_one_line(command("ber", "--help").stdout)


@pytest.mark.parametrize("family", OWN_NAMES)
def test_companion_has_the_declared_defaults(family):
    path, = (one for one in DEFINITIONS if one.name == f"softfec_{family}_decoder_fb.block.yml")
    defaults = {one["id"]: one["default"] for one in yaml.safe_load(path.read_text())["parameters"]}
    for name, declared in FAMILIES[family]["settings"].items():
        if declared["default"] is not None:
            assert yaml.safe_load(defaults[name]) == declared["default"], name


def test_companion_passes_only_the_settings_of_the_chosen_rule(tmp_path):
    parameters = {"rule": "oms", "offset": "0.25", "normalisation": "0.5", "schedule": "flooding",
                  "host": "tagged"}
    enabled = {"state": "enabled"}
    (tmp_path / "chosen.grc").write_text(yaml.dump({
        "options": {"parameters": {"id": "chosen", "generate_options": "no_gui"},
                    "states": enabled},
        "blocks": [{"name": "coder", "id": "variable_softfec_ldpc_decoder_fecapi",
                    "parameters": parameters, "states": enabled}],
        "connections": [], "metadata": {"file_format": 1}}))
    program = (tmp_path / compiled(tmp_path / "chosen.grc", tmp_path)).read_text()
    for argument in ("rule='oms'", "offset=0.25", "normalisation=0.75", "schedule='flooding'",
                     "host='tagged'"):
        assert argument in program


@pytest.mark.parametrize("family, spec", [*OWN_NAMES.items(), ("conv", "conv-lte:k=40"),
                                          ("conv", "conv:g=23/35,k=50")])
def test_a_familys_own_blocks_take_a_spec(random, family, spec):
    bits = random_bits(random, 3 * softfec.code(spec).k)
    word = through(bits, getattr(softfec, f"{family}_encoder_bb")(spec)).data()
    assert np.array_equal(word, softfec.encoder(spec).encode(bits))
    soft_bits = 8 * np.float32(word) - 4
    decoder = getattr(softfec, f"{family}_decoder_fb")(spec, threads=2)
    assert np.array_equal(through(soft_bits, decoder).data(), bits)


def test_the_modem_and_the_search_take_a_spec(random):
    spec = "turbo:k=200,mapping=split"
    bits = random_bits(random, 200)
    symbols = softfec.msdd_transmitter(spec).encode(bits)
    assert np.array_equal(
        symbols, softfec.msdd_transmitter(softfec.turbo_code(200, mapping="split")).encode(bits))
    assert np.array_equal(softfec.msdd_receiver(spec).decode(symbols), bits)
    assert len(softfec.search_checks("conv-2/3")) == 208


@pytest.mark.parametrize("make, spec, words", [
    (softfec.conv_decoder, "turbo", "no convolutional code"),
    (softfec.conv_encoder_bb, "wifi-648-1/2", "no convolutional code"),
    (softfec.turbo_decoder_fb, "conv-1/2", "not of the family turbo"),
    (softfec.msdd_transmitter, "uncoded", "not of the family turbo"),
    (softfec.turbo_decoder, None, "a code is a SPEC"),
    (softfec.search_checks, "conv-lte", "not conv-lte")])
def test_a_code_of_another_family_is_refused(make, spec, words):
    with pytest.raises(ValueError, match=words):
        make(spec)


def test_a_refusal_names_the_code_as_it_was_typed_and_a_rule_that_works():
    with pytest.raises(ValueError, match="conv:g=23/35 has others; try the rule viterbi or sum-"):
        softfec.decoder("conv:g=23/35", rule="bcjr")
    for rule in ("viterbi", "sum-product"):
        softfec.decoder("conv:g=23/35", rule=rule)


@pytest.mark.parametrize("decoder, words", [
    ("msdd:windwo=2", "did you mean 'window'"), ("msdd:window=1.5", "whole number"),
    ("msdd:doppler=3", "cycles a symbol"), ("msdd:mapping=joint", "paired, split")])
def test_a_modems_settings_are_checked(decoder, words):
    assert words in command("ber", "--code", "turbo", "--ebn0", 5, "--decoder", decoder,
                            status=2).stderr
