# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

from gnuradio.softfec.families import DecoderChoice
from gnuradio.softfec.simulation.plot import draw_curve
from gnuradio.softfec.simulation.results import Point

from .lab import Lab, Setup, crossing, decoder, panels
from .page import decibels, paragraphs, table

TITLE = "MSDD-turbo in fast fading"
FIRST_EBN0 = {0.01: 5, 0.125: 7, 0.2: 10}
LEVEL = 3e-2
BLOCK_CODE = "turbo:interleaver=block,channel_interleaver=block"


def _told(name: str = "msdd", **options: Any) -> DecoderChoice:
    return decoder(name, known=1, **options)


COMPARISONS = {
    "receivers": {"coherent": _told("coherent"), "msdd": _told(),
                  "msdd, estimating": decoder("msdd"), "msdd-forward": _told("msdd-forward"),
                  "differential": _told("differential")},
    "windows": {f"window {window}": _told(window=window) for window in (2, 3, 4, 5)},
    "iterations": {f"iteration {count}": _told(iterations=count) for count in (1, 2, 4, 10)},
}


def _sweep(lab: Lab, code: str, choice: DecoderChoice, doppler: float, until: float,
           frames: int) -> list[Point]:
    first = FIRST_EBN0[doppler] - {"coherent": 2 + 30 * doppler}.get(choice.name, 0)
    step = 2 if choice.name == "differential" or choice.options.get("iterations") == 1 else 0.5
    return lab.sweep(Setup(code, choice, "qpsk", f"jakes:doppler={doppler}"), first, step, until,
                     frames, "fer", last_db=first + 10)


def _mappings(lab: Lab, doppler: float, axes: Any) -> list[list[Any]]:
    """For each kind of interleaver, the largest gain of split at a point where both made errors."""
    rows = []
    for kind, code in (("random", "turbo:interleaver=random"), ("block", BLOCK_CODE)):
        curves = [_sweep(lab, code, _told("msdd-forward" if doppler < 0.1 else "msdd",
                                          mapping=mapping), doppler, 3e-3, 6000)
                  for mapping in ("paired", "split")]
        for curve, mapping in zip(curves, ("paired", "split")):
            draw_curve(axes, curve, f"{mapping}, {kind}")
        ratios = [paired["ber"] / split["ber"] for paired, split in zip(*curves)
                  if min(paired["frame_errors"], split["frame_errors"]) >= 5]
        rows.append([doppler, kind, *(decibels(crossing(curve, 1e-2, "fer")) for curve in curves),
                     round(max(ratios), 1)])
    return rows


def _thesis_gain(lab: Lab) -> list[tuple[Point, ...]]:
    """Paired and split in the thesis's setting, beyond the waterfall, where they differ most."""
    return list(zip(*(lab.points(Setup(BLOCK_CODE, _told("msdd-forward", mapping=mapping), "qpsk",
                                       "jakes:doppler=0.01"), (10, 12, 14), 200_000)
                      for mapping in ("paired", "split"))))


def section(lab: Lab) -> str:
    figure, axes = panels(4, 3)
    needed: dict[str, list[str]] = {}
    mappings = []
    for column, doppler in enumerate(FIRST_EBN0):
        for row, (title, choices) in enumerate(COMPARISONS.items()):
            for name, choice in choices.items():
                curve = _sweep(lab, "turbo", choice, doppler, LEVEL, 1124)
                draw_curve(axes[3 * row + column], curve, name, "fer")
                needed.setdefault(name, []).append(decibels(crossing(curve, LEVEL, "fer")))
            axes[3 * row + column].set_title(f"BdT = {doppler}: {title}")
        mappings += _mappings(lab, doppler, axes[9 + column])
        axes[9 + column].set_title(f"BdT = {doppler}: mappings")

    floors = _thesis_gain(lab)
    best = max(paired["ber"] / split["ber"] for paired, split in floors if split["ber"])
    return paragraphs(
        "This follows [Chantima Sritiapetch's thesis](sources.md) on multiple-symbol differential "
        "detection (MSDD). BdT is the Doppler shift times the duration of a symbol. The default "
        "[code](msdd.md) (930 bits, 16 states) crosses the classic Jakes channel, with a "
        "window of 3 and at most 10 iterations unless stated. The receiver is told the Doppler "
        "shift and the levels, except where it is marked as estimating.",
        lab.picture(figure, "msdd", "MSDD-turbo"),
        table([f"Eb/N0 for FER {LEVEL:g}", *(f"BdT = {doppler}" for doppler in FIRST_EBN0)],
              [[name, *values] for name, values in needed.items()]),
        "A level is not reached if a sweep of 10 dB ends above it. Plain differential detection "
        "takes the channel to be the same for two symbols, which fast fading breaks.",
        "The mappings are compared with random, or block, interleavers throughout, and at "
        "BdT = 0.01 with the thesis's forward receiver.",
        table(["BdT", "Interleavers", "Paired, FER 0.01", "Split, FER 0.01",
               "Most that split divides the BER by"], mappings),
        "With the split mapping, the thesis reports a BER up to a thousand times lower at "
        "BdT = 0.01. Random interleavers show no gain. With block interleavers, the paired mapping "
        f"has an error floor, which split lowers by at most {best:.0f} times at the points below: "
        "the claim " + ("holds" if best >= 300 else "**does not hold**") + " there. The ratio "
        "grows with Eb/N0. The thesis's polynomials and interleavers may differ from these.",
        table(["Eb/N0", "Paired BER", "Split BER"],
              [[f"{pair[0]['ebn0_db']:g} dB",
                *("{ber:.1e} ({frame_errors} bad frames)".format(**point) for point in pair)]
               for pair in floors]))
