# SPDX-License-Identifier: GPL-3.0-or-later
from .lab import Lab, Setup, crossing, decoder
from .page import decibels, paragraphs, table

TITLE = "The default decoders on the standards' codes"
LEVEL = 1e-2
FLOOR_FRAMES = 300_000
LINKS = {"BPSK": ("bpsk", "awgn"), "256-QAM": ("qam256", "awgn"),
         "16-QAM, Rayleigh": ("qam16", "rayleigh")}
LDPC = ["nr-bg1-192", "nr-bg2-192", "nr-bg2-10", "nr:tbs=8424,n=9600", "nr:tbs=2000,n=4800",
        "dvbs2-short-1/4", "dvbs2x-short-7/15", "dvbs2-short-8/9", "ar4ja-1024-1/2",
        "ar4ja-4096-4/5", "ccsds-c2", "ccsds-tc-256"]
SHORT = ["nr-bg2-10", "ccsds-tc-256"]  # their curves fall slowly
WIFI = ["wifi-648-1/2", "wifi-1944-1/2", "wifi-1944-5/6"]
TURBO = ["lte-turbo-104", "lte-turbo-2048", "lte:tbs=4072,n=4800", "ccsds-turbo-1784-1/6"]


def _losses(lab: Lab, code: str, link: str, exact: str, rules: list[str],
            iterations: int) -> tuple[float, list[float]]:
    """What the exact rule needs, and how much more the others do."""
    modulation, channel = LINKS[link]
    setups = [Setup(code, decoder(rule, iterations=iterations), modulation, channel)
              for rule in [exact, *rules]]
    rough = lab.sweep(setups[1], -0.6, 0.2, 3 * LEVEL, 200, "fer")[-1]["ebn0_db"]
    needed = [crossing(lab.sweep(setup, rough - 0.3, 0.1, LEVEL, 4000, "fer"), LEVEL, "fer")
              for setup in setups]
    return needed[0], [value - needed[0] for value in needed[1:]]


def _row(lab: Lab, code: str, exact: str, rules: list[str], iterations: int,
         floor: bool = False) -> list[str]:
    found = [_losses(lab, code, link, exact, rules, iterations) for link in LINKS]
    row = [code, decibels(found[0][0]), *(" / ".join(map(decibels, losses)) for _, losses in found)]
    if floor:
        setup = Setup(code, decoder("auto", iterations=iterations))
        ebn0_db = round(found[0][0] + (2.5 if code in SHORT else 1), 1)
        row.append(f"{next(lab.points(setup, [ebn0_db], FLOOR_FRAMES))['frame_errors']} at "
                   f"{ebn0_db} dB")
    return row


def section(lab: Lab) -> str:
    return paragraphs(
        "How much more Eb/N0 `auto` needs for FER 0.01 than floating-point layered sum-product, "
        "both with at most 25 iterations and the same noise. A loss is good to about 0.03 dB, and "
        "to twice that with fading. With QAM, the codes of 5G and LTE are sent "
        "[as their standards say](standards.md#on-a-constellation), and the others on 802.11's "
        "labels. The last column counts wrong frames in "
        f"{FLOOR_FRAMES:,}, with BPSK.",
        table(["Code", "Sum-product needs", *LINKS, "Floor"],
              [_row(lab, code, "sum-product", ["auto"], 25, True) for code in LDPC]),
        "On Wi-Fi's codes `auto` is the faster min-sum. Here are its loss and that of `box-plus`.",
        table(["Code", "Sum-product needs", *LINKS],
              [_row(lab, code, "sum-product", ["auto", "box-plus"], 25) for code in WIFI]),
        "For the turbo codes, the losses of `auto` and `max-log` against exact log-MAP, with at "
        "most 8 iterations.",
        table(["Code", "Log-MAP needs", *LINKS],
              [_row(lab, code, "bcjr", ["auto", "max-log"], 8) for code in TURBO]))
