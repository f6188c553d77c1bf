# SPDX-License-Identifier: GPL-3.0-or-later
from gnuradio.softfec.simulation.radio_path import RadioPath

from .lab import Lab
from .page import paragraphs, table
from .reach import METHOD, reach

TITLE = "Wi-Fi on 3GPP's delay profiles"
CHANNELS = {"AWGN": "awgn",
            "TDL-A, 30 ns": "tdl-a:delay_spread=30e-9,doppler_hz=50",
            "TDL-A, 100 ns": "tdl-a:delay_spread=100e-9,doppler_hz=50",
            "TDL-C, 300 ns": "tdl-c:delay_spread=300e-9,doppler_hz=50",
            "TDL-D, 30 ns": "tdl-d:delay_spread=30e-9,doppler_hz=50"}
# MCS: the SNR to start from.
FIRST_DB = {0: -3, 4: 8, 7: 15}
LAST_DB = 39


def section(lab: Lab) -> str:
    rows = [[mcs, coding.upper(),
             *(reach(lab, "wlan", {"mcs": mcs, "coding": coding},
                     RadioPath(channel, 1e5, {"clock_offset_ppm": -20}, True, 10), first_db,
                     LAST_DB) for channel in CHANNELS.values())]
            for mcs, first_db in FIRST_DB.items() for coding in ("bcc", "ldpc")]
    return paragraphs(
        "The mean SNR at which a tenth of the packets are lost: 802.11n at 20 MHz with one "
        "antenna, 500 bytes, and a guard interval of 800 ns. Each packet has its own draw of the "
        "[profile](channels.md), with a Doppler shift of 50 Hz. The command for a cell is `softfec "
        "ber --phy wlan --mcs 4 --coding ldpc --channel tdl-a:delay_spread=100e-9,doppler_hz=50 "
        "--carrier-offset 1e5 --front-end clock_offset_ppm=-20 --agc --adc 10 --esn0 8:38:2`.",
        table(["MCS", "Code", *CHANNELS], rows),
        f"{METHOD} A cell with an FER gives the least up to about {LAST_DB} dB.",
        "TDL-D has a direct path. The echoes of TDL-C at 300 ns reach to 2.6 us, far beyond the "
        "guard interval.")
