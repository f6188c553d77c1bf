# SPDX-License-Identifier: GPL-3.0-or-later
import argparse
import os
import re
from pathlib import Path

from . import (convolutional, default_decoder, default_rules, link, link_in_fading, msdd, nonbinary,
               posterior_feedback, published_curves, standards, weibull, wifi6, wifi_in_echoes,
               wifi_sensitivity)
from .lab import Lab

STUDIES = {study.__name__.split(".")[-1]: study
           for study in (published_curves, standards, default_decoder, default_rules, weibull,
                         wifi6, posterior_feedback, convolutional, msdd, nonbinary, link,
                         link_in_fading, wifi_sensitivity, wifi_in_echoes)}
DOCS = Path(__file__).resolve().parents[1] / "docs"

INTRODUCTION = """\
# Results

`scripts/results` measures everything here and writes this page; `scripts/results STUDY` redoes one
section. It needs `SOFTFEC_TEST_DATA`. The simulator is that of `softfec ber`, with seed 1: random
messages, exact soft bits, and a receiver that knows the channel. A point ends at 100 frame errors
or at a limit on frames. Bars are 95% intervals, and a level between two points is interpolated on
the logarithmic axis, or put halfway if the second point had no errors. A claim in dB holds if it
is within 0.3 dB, or 10%, of the measurement. Beyond that, a larger gain or a smaller cost is better
than claimed. The sections on the link and the Wi-Fi receiver use real receivers, and give their own
methods. [Terms](terms.md) explains the abbreviations.
"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/results")
    parser.add_argument("studies", nargs="*", help=f"{', '.join(STUDIES)} (default: all)")
    parser.add_argument("--resume", action="store_true", help="reuse the counts of the last run")
    parser.add_argument("--counts", type=Path, required=True)
    arguments = parser.parse_args()
    for name in set(arguments.studies) - STUDIES.keys():
        parser.error(f"there is no study '{name}'")
    if "SOFTFEC_TEST_DATA" not in os.environ:
        parser.error("SOFTFEC_TEST_DATA is not set")

    lab = Lab(Path(os.environ["SOFTFEC_TEST_DATA"]), arguments.counts, DOCS, arguments.resume)
    page = DOCS / "results.md"
    for name in arguments.studies or STUDIES:
        measured = STUDIES[name].section(lab)
        sections = dict(re.findall(r"^## (.*?)\n\n(.*?)(?=^## |\Z)",
                                   page.read_text() if page.exists() else "", re.M | re.S))
        sections[STUDIES[name].TITLE] = measured
        page.write_text(INTRODUCTION + "".join(
            f"\n## {study.TITLE}\n\n{sections[study.TITLE].strip()}\n"
            for study in STUDIES.values() if study.TITLE in sections))


if __name__ == "__main__":
    main()
