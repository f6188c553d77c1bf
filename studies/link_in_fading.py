# SPDX-License-Identifier: GPL-3.0-or-later
import math
from dataclasses import replace
from typing import Any

from gnuradio.softfec.simulation.radio_path import RadioPath

from .lab import Lab, panels
from .page import paragraphs, table
from .reach import METHOD, Reach, reach

TITLE = "The link in fading: LDPC and MSDD-turbo"
SENDERS: dict[str, dict[str, Any]] = {
    "LDPC": {}, "LDPC, interleaved": {"interleave": True}, "MSDD-turbo": {"code": "turbo"}}
CHANNELS = {"Rayleigh": "rayleigh:", "Weibull, beta = 1": "weibull:beta=1,"}
DOPPLERS = (2e-4, 1e-3, 3e-3, 5e-3, 1e-2, 2e-2)
WITHOUT_AGC = 3e-3  # the one that is measured twice
FIRST_DB, LAST_DB = 3, 27


def _best(row: dict[str, Reach]) -> str:
    """All whose interval meets that of the lowest."""
    reached = {name: one for name, one in row.items() if not math.isnan(one.esn0_db)}
    bound = min((one.esn0_db + one.error_db for one in reached.values()), default=0)
    return " or ".join(name for name, one in reached.items()
                       if one.esn0_db - one.error_db <= bound) or "none"


def section(lab: Lab) -> str:
    figure, axes = panels(1, len(CHANNELS))
    lines = []
    for (title, model), panel in zip(CHANNELS.items(), axes):
        paths = [RadioPath(f"{model}doppler={doppler:g}", 5e3, {"clock_offset_ppm": 20}, True, 10)
                 for doppler in DOPPLERS]
        paths.append(replace(paths[DOPPLERS.index(WITHOUT_AGC)], agc=False))
        *rows, steady = ({name: reach(lab, "link", flags, path, FIRST_DB, LAST_DB)
                          for name, flags in SENDERS.items()} for path in paths)
        for name, marker in zip(SENDERS, "osD"):
            panel.errorbar(DOPPLERS, [row[name].esn0_db for row in rows],
                           [row[name].error_db for row in rows], label=name, marker=marker)
        panel.set(title=title, xscale="log", xlabel="doppler, in cycles a sample",
                  ylabel="Es/N0 for FER 0.1 (dB)", ylim=(0, LAST_DB + 3))
        panel.set_xticks(DOPPLERS, [f"{doppler:g}" for doppler in DOPPLERS])
        panel.grid(True, alpha=0.4)
        lines += [[title, f"{doppler:g}", *row.values(), _best(row)]
                  for doppler, row in zip(DOPPLERS, rows)]
        lines.append([title, f"{WITHOUT_AGC:g}, no AGC", *steady.values(), _best(steady)])
    return paragraphs(
        "The Es/N0 at which a tenth of the bursts are lost, in flat fading. Bursts have 500 bytes "
        "in QPSK at two samples a symbol, and each has its own fades. They pass a carrier offset "
        "of 1% of the symbol rate, a clock error of 20 ppm, the AGC and a 10-bit ADC, and the "
        "receiver is told nothing. LDPC is `wifi-1944-1/2`. The command for a cell is `softfec ber "
        "--phy link --channel rayleigh:doppler=0.001 --carrier-offset 5e3 --front-end "
        "clock_offset_ppm=20 --agc --adc 10 --esn0 3:27:2`, as it stands, with `--interleave`, or "
        "with `--code turbo`. The bursts are about equally long: Eb/N0 is 1.4 dB more for each.",
        lab.picture(figure, "link-in-fading", "The link as the Doppler shift rises"),
        table(["Fading", "`doppler`, a sample", *SENDERS, "Best"], lines),
        f"{METHOD} A cell with an FER gives the least up to {LAST_DB} dB.",
        "Slow fading is hard for all, since one fade can cover a codeword or a burst. LDPC takes "
        "the gain from a pilot in every 33 symbols, which cannot follow more than `doppler=0.0076`."
        " MSDD needs no pilots. The AGC changes its gain in deep fades, in the middle of a burst; "
        "the rows without it show what that costs.")
