# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes Companion's definitions of the blocks that bear a family's name.

    write_family_blocks.py OUTPUT_FOLDER SOFTFEC_COMMAND

A decoder's rules and settings, with their defaults, ranges and help, come from the registry. What
stands here is only how Companion presents them. The files are JSON, which is a subset of YAML.
"""

import json
import subprocess
import sys
import textwrap
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Iterator, Optional

Entry = dict[str, Any]

# Other names are written with capitals, and without underscores.
LABELS = {
    "auto": "Automatic", "nms": "Normalised min-sum", "oms": "Offset min-sum", "wbf": "WBF",
    "iwbf": "IWBF", "irrwbf": "IRRWBF", "posterior-feedback": "Posterior feedback",
    "bcjr": "BCJR (log-MAP)", "max-log": "BCJR (max-log)", "msdd": "MSDD",
    "msdd-forward": "MSDD forward only", "bits": "Bit LLRs", "symbols": "Symbol likelihoods",
    "osd_order": "OSD Order", "k": "Message Bits", "host": "Host Block"}

HOSTS = ["auto", "extended", "tagged", "async", "packed-async"]


def label_of(name: str) -> str:
    return LABELS.get(name) or " ".join(word.capitalize() for word in name.split("_"))


def parameter(name: str, dtype: str, default: Any, **more: Any) -> Entry:
    return {"id": name, "label": label_of(name), "dtype": dtype, "default": str(default), **more}


def flag(name: str, default: bool, **more: Any) -> Entry:
    return parameter(name, "bool", default, options=["True", "False"],
                     option_labels=["Yes", "No"], **more)


def choice(name: str, default: str, choices: list[str], **more: Any) -> Entry:
    return parameter(name, "enum", default, options=choices,
                     option_labels=list(map(label_of, choices)), **more)


@dataclass(frozen=True)
class Family:
    name: str
    label: str
    example: str  # a built-in code that has the family's declarations
    code: list[Entry]  # the parameters that name the code
    about_code: str
    about_decoder: str
    code_argument: str = "${code}"
    code_asserts: tuple[str, ...] = ()
    rules: Optional[list[str]] = None  # of those that are declared; none for no choice
    left_out: tuple[str, ...] = ()  # settings that Companion has no field for
    asserts: dict[str, str] = field(default_factory=dict)  # by the parameter that they need
    other_codes: bool = False
    no_soft_output: str = ""  # when
    category: str = "Codes by Family"
    is_modem: bool = False


LDPC = Family(
    "ldpc", "LDPC", "wifi-1944-1/2", [parameter("code", "raw", '"wifi-1944-1/2"')],
    "Code is a quoted name or file, or an LDPC Code variable.",
    "The automatic rule takes soft bits at any scale.", other_codes=True)
NONBINARY = Family(
    "nonbinary", "Non-binary LDPC", "gf256-128-64", [parameter("code", "raw", '"gf256-128-64"')],
    "Code is a quoted name or file, or a Non-binary LDPC Code variable.",
    "It decodes by FFT-BP, from soft bits or from the output of the QAM Symbol Demapper.", rules=[])
CONV = Family(
    "conv", "Convolutional", "conv-1/2",
    [parameter("code", "string", "conv-1/2"), parameter("k", "int", 1024)],
    "Each frame of message bits has a zero tail. Code is 802.11's at one of four rates, or "
    "conv-G1-G2-PATTERN with octal generators; conv-1/2 is gr-fec's [109, 79], and "
    "conv-117-155-11 its [79, 109].",
    "Viterbi is the fastest and the most accurate; the others have soft output.",
    code_argument="softfec.conv_code(${code}, ${k})", code_asserts=("1 <= k <= 2**24",),
    rules=["viterbi", "bcjr", "max-log", "sum-product"], left_out=("checks",),
    no_soft_output="rule == 'viterbi'",
    asserts={"soft_output": "not (soft_output and rule == 'viterbi')"})
TURBO = Family(
    "turbo", "Turbo", "turbo", [parameter("code", "raw", None)],
    "Code is a Turbo Code variable, a quoted SPEC, or None for the default one.",
    "It needs true log-likelihood ratios.", code_argument="${code} or softfec.turbo_code()",
    rules=[])
MSDD = replace(
    TURBO, name="msdd", label="MSDD", category="MSDD", is_modem=True, rules=None,
    left_out=("mapping",), asserts={"rule": "rule != 'coherent' or noise_variance is not None"},
    about_decoder="What is None is estimated from each frame. The coherent detector needs the "
                  "noise variance, and samples multiplied by the conjugate of their gain.")


def stream(label: str, dtype: str, **more: Any) -> Entry:
    return {"label": label, "domain": "stream", "dtype": dtype, **more}


@dataclass(frozen=True)
class Form:
    suffix: str
    label: str
    about: str
    inputs: list[Entry] = field(default_factory=list)
    outputs: list[Entry] = field(default_factory=list)
    parameters: list[Entry] = field(default_factory=list)
    about_other_codes: str = ""

    @property
    def decodes(self) -> bool:
        return self.suffix.startswith(("decoder", "receiver"))

    @property
    def is_variable(self) -> bool:
        return not self.inputs


BITS = stream("bits", "byte")
DECODED = [BITS, stream("soft_bits", "float", optional=True)]
PDU_IN = [{"id": "in", "domain": "message"}]
PDU_OUT = [{"id": "out", "domain": "message", "optional": True}]
STATUS_TAGS = [flag("status_tags", True, hide="part")]
SOFT_OUTPUT = [flag("soft_output", False, hide="part")]
HOST = [choice("host", "auto", HOSTS, hide="part")]

BY_TAG = ('A "frame_start" tag starts a new frame. A "code" tag also switches to the code that it '
          "names, which must be among Other Codes (None: with a Wi-Fi code, all twelve).")
BY_ENTRY = ('The metadata entry "code" selects one of Other Codes (None: with a Wi-Fi code, all '
            "twelve).")
TAGGED = 'Each frame is tagged "iterations" and "checks_hold".'
GAINS = 'The metadata gains "iterations", "checks_hold" and, on request, "soft_bits".'
FOR_HOST = ("An object for one of GNU Radio's FEC Extended, Tagged or Async {} blocks. Host Block "
            "says which; with Automatic, the object guesses it.")
SIGNAL = ("Turbo-coded differential QPSK, for fading with no pilots. A frame is a reference "
          "symbol, then a symbol for each pair of code bits.")
RECEIVES = "Decodes the frames of the MSDD Transmitter from one sample a symbol."

CODER_FORMS = [
    Form("encoder_bb", "Encoder", "Turns k message bits into n code bits, a bit in each byte.",
         [BITS], [stream("coded", "byte")], [], BY_TAG),
    Form("decoder_fb", "Decoder",
         f"Turns n soft bits into k message bits. Positive means 1. {TAGGED}",
         [stream("soft", "float")], DECODED, STATUS_TAGS, BY_TAG),
    Form("encoder_pdu", "PDU Encoder", "Encodes PDUs that hold whole frames, a bit in each byte.",
         PDU_IN, PDU_OUT, [], BY_ENTRY),
    Form("decoder_pdu", "PDU Decoder", f"Decodes PDUs of floats. Positive means 1. {GAINS}",
         PDU_IN, PDU_OUT, SOFT_OUTPUT, BY_ENTRY),
    Form("encoder_fecapi", "Encoder Definition (SoftFEC)",
         FOR_HOST.format("Encoder") + " Zeros fill a packet's last frame.", parameters=HOST),
    Form("decoder_fecapi", "Decoder Definition (SoftFEC)",
         FOR_HOST.format("Decoder") + " Leave the block's puncture pattern at 11, and puncture in "
         "the code.", parameters=HOST)]
MODEM_FORMS = [
    Form("transmitter_bc", "Transmitter", SIGNAL, [BITS], [stream("symbols", "complex")]),
    Form("receiver_cb", "Receiver", f"{RECEIVES} {TAGGED}", [stream("samples", "complex")],
         DECODED, STATUS_TAGS),
    Form("transmitter_pdu", "PDU Transmitter", SIGNAL, PDU_IN, PDU_OUT),
    Form("receiver_pdu", "PDU Receiver", f"{RECEIVES} {GAINS}", PDU_IN, PDU_OUT, SOFT_OUTPUT)]


@dataclass(frozen=True)
class Keyword:
    """A parameter, and what the block is given for it."""

    entry: Entry
    passed_if: str = ""  # otherwise the block gets the default
    check: str = ""
    help: str = ""

    def argument(self) -> str:
        name, default = self.entry["id"], self.entry["default"]
        value = f'{name} if {self.passed_if} else "{default}"' if self.passed_if else name
        quote = "'" if self.entry["dtype"] == "enum" else ""
        return f"{name}={quote}${{{value}}}{quote}"


def keyword_of(name: str, setting: Entry, is_used: str = "") -> Keyword:
    default = setting["default"]
    shown = "part" if setting["advanced"] else "none"
    hide = f"${{ '{shown}' if {is_used} else 'all' }}" if is_used else shown
    check = ""
    if setting["choices"]:
        entry = choice(name, default, setting["choices"], hide=hide)
    elif setting["type"] == "flag":
        entry = flag(name, default, hide=hide)
    elif default is None:
        entry = parameter(name, "raw", None, hide=hide)
    else:
        entry = parameter(name, {"integer": "int", "number": "real"}[setting["type"]],
                          f"{default:g}", hide=hide)
        check = f"{setting['least']:g} <= {name} <= {setting['most']:g}"
    if setting["unit"] and default is None:
        entry["label"] += f" ({setting['unit']})"
    return Keyword(entry, is_used, check, f"{label_of(name)}: {setting['help']}")


def decoder_keywords(family: Family, form: Form, listed: Entry) -> Iterator[Keyword]:
    owner = listed["modem"] if family.is_modem else listed
    rules: dict[str, list[str]] = owner["receivers" if family.is_modem else "decoders"]
    offered = list(rules) if family.rules is None else family.rules
    if offered:
        yield Keyword(choice("rule", offered[0], offered))
    for name, setting in owner["settings"].items():
        users = [rule for rule in rules if name in rules[rule]]
        if users and name not in family.left_out:
            yield keyword_of(name, setting, "" if len(users) == len(rules) else f"rule in {users}")
    if not form.is_variable:
        yield keyword_of("threads", listed["settings"]["threads"])


def definition_of(family: Family, form: Form, listed: Entry) -> Entry:
    keywords = list(decoder_keywords(family, form, listed)) if form.decodes else []
    about = [" ".join([form.about, family.about_decoder]) if form.decodes else form.about,
             family.about_code]
    if family.other_codes and form.about_other_codes:
        keywords.append(Keyword(parameter("other_codes", "raw", None, hide="part")))
        about.append(form.about_other_codes)
    keywords += map(Keyword, form.parameters)
    names = [keyword.entry["id"] for keyword in keywords]
    checks = [*family.code_asserts, *(keyword.check for keyword in keywords if keyword.check),
              *(check for name, check in family.asserts.items() if name in names)]

    function = f"softfec.{family.name}_{form.suffix}"
    arguments = ",\n    ".join([family.code_argument, *(one.argument() for one in keywords)])
    templates = {"imports": "from gnuradio import softfec"}
    definition = {
        "id": ("variable_" if form.is_variable else "") + function.replace(".", "_"),
        "label": f"{family.label} {form.label}", "category": f"[SoftFEC]/{family.category}",
        "flags": ["show_id", "python"] if form.is_variable else ["python"],
        "parameters": [*family.code, *(keyword.entry for keyword in keywords)],
        "asserts": [f"${{ {check} }}" for check in checks], "templates": templates,
        "documentation": "\n\n".join(textwrap.fill(text, 96) for text in
                                     [*about, *(one.help for one in keywords if one.help)]),
        "file_format": 1}
    if form.is_variable:
        templates["var_make"] = f"self.${{id}} = ${{id}} = {function}({arguments})"
        code = family.code_argument.replace("${", "").replace("}", "")
        return {**definition, "value": f"${{ {function}({code}) }}"}
    templates["make"] = f"{function}({arguments})"
    hidden = {"hide": f"${{ {family.no_soft_output} }}"} if family.no_soft_output else {}
    return {**definition, "inputs": form.inputs,
            "outputs": [{**port, **hidden} if port.get("label") == "soft_bits" else port
                        for port in form.outputs]}


def main(folder: str, command: str) -> None:
    lines = subprocess.check_output([sys.executable, command, "code", "list", "--json"], text=True)
    listed = {code["name"]: code for code in map(json.loads, lines.splitlines())}
    for family in (LDPC, NONBINARY, CONV, TURBO, MSDD):
        for form in MODEM_FORMS if family.is_modem else CODER_FORMS:
            definition = definition_of(family, form, listed[family.example])
            Path(folder, f"{definition['id']}.block.yml").write_text(
                json.dumps(definition, indent=2) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
