# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file as Wi-Fi frames or link bursts, into an IQ file or through a radio."""

import argparse
import os
import sys
from functools import partial
from itertools import chain
from pathlib import Path
from select import select
from typing import IO, Any, Iterator

import numpy as np
from numpy.typing import NDArray

from .._native import link_code, link_transmitter, wlan_mode, wlan_transmitter
from ..io.files import open_file
from ..io.iq_output import IqWriter, written_paths
from ..io.radio import RadioFailure
from ..io.radio_sender import RadioSender
from ..io.sample_formats import FORMATS
from ..phy import file_transfer
from ..phy.mac import data_frame
from ..phy.reception import counted
from ..running import SLICE_SECONDS, noted_signals
from . import radio_arguments
from .arguments import count, number
from .clashes import refuse_clashes
from .radio_arguments import asked_rate, asked_symbol_rate, bandwidth_mhz, only_for

# An RMS value that leaves room for the peaks.
AMPLITUDE = 0.25
MAX_WLAN_PAYLOAD_BYTES = 2296
MAX_PIECE_BYTES = 65535 - file_transfer.HEADER_BYTES

Bursts = Iterator[NDArray[Any]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("payload", type=Path, help="the file to send; - is standard input")
    parser.add_argument("--output", type=Path, metavar="FILE",
                        help="a raw IQ file, a .sigmf-data or .sigmf file, or -")
    radio_arguments.add_arguments(parser, list(FORMATS))
    parser.add_argument("--frame-bytes", type=count(1, MAX_PIECE_BYTES), metavar="N",
                        help="bytes of the file in each frame (default: about 1500)")
    parser.add_argument("--gap", type=count(0, 20_000_000), default=320, metavar="N",
                        help="idle samples after each packet (default: %(default)s)")
    wlan = parser.add_argument_group("Wi-Fi")
    wlan.add_argument("--packet-format", metavar="NAME", help="legacy, ht (default), vht or he")
    wlan.add_argument("--mcs", type=count(0, 11), help="0 (default) to 7; 9 for VHT; 11 for HE")
    wlan.add_argument("--coding", metavar="NAME", help="bcc or ldpc (default: ldpc only for HE)")
    wlan.add_argument("--short-guard", action="store_true")
    wlan.add_argument("--guard", type=number, metavar="US",
                      help="for HE: 0.8, 1.6 or 3.2 (default)")
    wlan.add_argument("--ltf", type=int, choices=[1, 2, 4], help="the size of the HE-LTF")
    wlan.add_argument("--extension", type=count(0, 16), metavar="US", help="after an HE packet")
    link = parser.add_argument_group("the link")
    link.add_argument("--code", metavar="SPEC",
                      help="wifi-1944-1/2 (default) and its kin, gf256-128-64 and its kin, "
                           "conv-1/2 and its kin, turbo, or a matrix file")
    link.add_argument("--modulation", metavar="NAME",
                      help="bpsk, qpsk (default), or qam16 to qam4096")


def _check(arguments: argparse.Namespace) -> None:
    live = radio_arguments.has_radio(arguments)
    if live == (arguments.output is not None):
        raise ValueError("give either --output, or --usrp or --soapy")
    radio_arguments.check(arguments)
    only_for(arguments, arguments.phy == "link", "--phy link", "modulation")
    only_for(arguments, arguments.phy == "wlan", "--phy wlan", "packet_format", "mcs", "coding",
             "short_guard", "guard", "ltf", "extension")
    if live and None in (arguments.frequency, arguments.gain):
        raise ValueError("transmitting needs --frequency (or --channel) and --gain; make sure that "
                         "you may use that frequency and power")
    if arguments.output:
        payload = Path("/dev/stdin") if str(arguments.payload) == "-" else arguments.payload
        refuse_clashes([payload, Path(arguments.code or ".")], written_paths(arguments.output))


def _wlan_packets(arguments: argparse.Namespace, payload: IO[bytes], rate: float) -> Bursts:
    mode = wlan_mode(arguments.packet_format or "ht", arguments.mcs or 0, arguments.coding,
                     short_guard=arguments.short_guard, bandwidth=bandwidth_mhz(arguments),
                     guard_us=arguments.guard, ltf=arguments.ltf,
                     extension_us=arguments.extension or 0)
    if mode.bandwidth > 20 and mode.ltf in (1, 2):
        print(f"The {mode.ltf}x HE-LTF at {mode.bandwidth} MHz is not the standard's: only softfec "
              "will decode these packets", file=sys.stderr)
    if (frame_bytes := arguments.frame_bytes or 1500) > MAX_WLAN_PAYLOAD_BYTES:
        raise ValueError(f"--frame-bytes must be from 1 to {MAX_WLAN_PAYLOAD_BYTES} for Wi-Fi")
    transmitter = wlan_transmitter(sample_rate=rate)
    for sequence, part in enumerate(iter(partial(payload.read, frame_bytes), b"")):
        yield transmitter.transmit(data_frame(part, sequence), mode)


def _link_bursts(arguments: argparse.Namespace, payload: IO[bytes], rate: float) -> Bursts:
    code = link_code(arguments.code or "wifi-1944-1/2")
    transmitter = link_transmitter(rate / asked_symbol_rate(arguments))
    piece_bytes = arguments.frame_bytes or file_transfer.piece_bytes_for(code.k)
    for piece in file_transfer.payloads(payload, piece_bytes):
        yield transmitter.transmit(piece, code, arguments.modulation or "qpsk")


class _Signal:
    """The bursts with their gaps. The first is made at once, to find mistakes before any output."""

    def __init__(self, arguments: argparse.Namespace, payload: IO[bytes], rate: float) -> None:
        make = _link_bursts if arguments.phy == "link" else _wlan_packets
        bursts = make(arguments, payload, rate)
        if (first := next(bursts, None)) is None:
            raise ValueError(f"{arguments.payload} is empty")
        self._bursts = chain([first], bursts)
        self._gap = arguments.gap
        self._rate = rate
        self._frames = self._samples = 0

    def __iter__(self) -> Bursts:
        for burst in self._bursts:
            self._frames += 1
            self._samples += burst.size + self._gap
            yield np.concatenate([AMPLITUDE * burst, np.zeros(self._gap, np.complex64)])

    def __str__(self) -> str:
        return (f"{counted(self._frames, 'frame')}, {self._samples / self._rate:.3g} s at "
                f"{self._rate / 1e6:g} MS/s,")


def _write(arguments: argparse.Namespace, payload: IO[bytes]) -> None:
    signal = _Signal(arguments, payload, asked_rate(arguments))
    writer = IqWriter(arguments.output, arguments.format, asked_rate(arguments),
                      arguments.frequency,
                      asked_symbol_rate(arguments) if arguments.phy == "link" else None)
    try:
        for burst in signal:
            writer.write(burst)
    finally:
        writer.close()
    print(f"{signal} written to {arguments.output}", file=sys.stderr)


def _transmit(arguments: argparse.Namespace, payload: IO[bytes]) -> None:
    radio = radio_arguments.open_radio(arguments, transmit=True)
    signal = _Signal(arguments, payload, radio.tuning.rate)
    with noted_signals() as interrupts:
        sender = RadioSender(radio, signal, lambda: not select([payload], [], [], 0)[0])
        try:
            while not sender.wait(SLICE_SECONDS):
                if interrupts:
                    raise RadioFailure("interrupted")
        finally:
            sender.cancel()
    if damage := [counted(count, kind) for kind, count in sender.damage().items() if count]:
        raise OSError(f"{signal} went out damaged, with {' and '.join(damage)}. A lower --rate or "
                      "a less busy computer may help")
    print(f"{signal} sent" + ("" if sender.is_confirmed else
                              f"; the {radio.name} does not confirm what it sends"),
          file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    # It is left open: closing would wait for a thread that reads an idle pipe.
    payload = (open(os.dup(0), "rb") if str(arguments.payload) == "-"
               else open_file(arguments.payload, "rb"))
    (_write if arguments.output else _transmit)(arguments, payload)
    return 0
