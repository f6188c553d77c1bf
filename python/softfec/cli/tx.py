# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file over a physical layer, into an IQ file or through a radio."""

import argparse
import os
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from select import select
from typing import IO, Any, Iterator

import numpy as np
from numpy.typing import NDArray

from .. import _native
from ..arguments import count
from ..interrupts import deadline_held
from ..io.files import Draft, is_stream, open_file
from ..io.iq_output import IqOutput, is_sigmf, written_paths
from ..io.radio import RadioFailure
from ..io.radio_sender import RadioSender
from ..io.sample_formats import FORMATS
from ..phy import PHYS, file_transfer
from ..phy.interface import Bursts, Phy
from ..phy.reception import counted
from ..running import SLICE_SECONDS, noted_signals
from . import radio_arguments
from .clashes import files_of_code, refuse_clashes
from .terminal import say

# An RMS value that leaves room for the peaks.
AMPLITUDE = 0.25
MAX_PIECE_BYTES = 65535 - file_transfer.HEADER_BYTES
SAMPLES_PER_WRITE = 1 << 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("payload", type=Path, help="the file to send; - is standard input")
    parser.add_argument("--output", type=Path, metavar="FILE", action="append",
                        help="a raw IQ file, a .sigmf-data or .sigmf file, or -; two antennas take "
                             "one SigMF recording, or this option twice")
    radio_arguments.add_arguments(parser, list(FORMATS), transmit=True)
    parser.add_argument("--frame-bytes", type=count(1, MAX_PIECE_BYTES), metavar="N",
                        help="bytes of the file in each frame (default: about 1500)")
    parser.add_argument("--gap", type=count(0, 20_000_000), metavar="N",
                        help="idle samples after each packet (default: 320)")


def _check(arguments: argparse.Namespace, phy: Phy) -> None:
    live = radio_arguments.has_radio(arguments)
    if live == (arguments.output is not None):
        raise ValueError("give either --output, or --usrp or --soapy")
    radio_arguments.check(arguments, transmit=True)
    if arguments.gap and not phy.layer.usual_gap:
        raise ValueError(f"{phy.layer.title} is one unbroken signal, with no --gap")
    if live and None in (arguments.frequency, arguments.gain):
        raise ValueError("transmitting needs --frequency (or --channel) and --gain; make sure that "
                         "you may use that frequency and power")
    if arguments.output:
        _check_outputs(arguments.output, phy.sending_antennas())
        payload = Path("/dev/stdin") if str(arguments.payload) == "-" else arguments.payload
        codes = [path for spec in phy.code_specs() for path in files_of_code(spec)]
        refuse_clashes([payload, *codes],
                       [path for output in arguments.output for path in written_paths(output)])


def _check_outputs(outputs: list[Path], antennas: int) -> None:
    if antennas == 1 and len(outputs) > 1:
        raise ValueError("this signal has one antenna, and so one --output")
    if len(outputs) != antennas and not (len(outputs) == 1 and is_sigmf(outputs[0])):
        raise ValueError("STBC and two streams (HT has one for MCS 0 to 7) are sent from two "
                         "antennas: give --output twice, or name one SigMF recording")


class _Signal:
    """The bursts with their gaps. The first is made at once, to find mistakes before any output."""

    def __init__(self, arguments: argparse.Namespace, phy: Phy, payload: IO[bytes]) -> None:
        bursts = phy.bursts(payload)
        if (first := next(bursts, None)) is None:
            raise ValueError(f"{arguments.payload} is empty")
        self._bursts = chain([first], bursts)
        self._gap = phy.layer.usual_gap if arguments.gap is None else arguments.gap
        self._phy = phy
        self._bursts_sent = self._samples = 0

    def _scaled(self) -> Bursts:
        for burst in self._bursts:
            self._bursts_sent += 1
            self._samples += len(burst) + self._gap
            burst *= AMPLITUDE  # in place, since it may have hundreds of megabytes
            yield burst

    def _gap_after(self, burst: NDArray[Any]) -> NDArray[Any]:
        return np.zeros((self._gap, *burst.shape[1:]), np.complex64)

    def whole_bursts(self) -> Bursts:
        for burst in self._scaled():
            yield np.ascontiguousarray(np.concatenate([burst, self._gap_after(burst)]))

    def pieces(self) -> Bursts:
        for burst in self._scaled():
            for samples in (burst, self._gap_after(burst)):
                for first in range(0, len(samples), SAMPLES_PER_WRITE):
                    yield samples[first:first + SAMPLES_PER_WRITE]

    def __str__(self) -> str:
        frames, rate = self._phy.unbroken_frames or self._bursts_sent, self._phy.rate
        return f"{counted(frames, 'frame')}, {self._samples / rate:.3g} s at {rate / 1e6:g} MS/s,"


@contextmanager
def _stand_ins(paths: list[Path]) -> Iterator[dict[Path, Path]]:
    """Old recordings stay until the end, since even the payload's last byte may be refused."""
    drafts = {}
    with ExitStack() as cleanup:
        if any(os.path.isfile(path) and os.path.getsize(path) for path in paths):
            for path in paths:
                if not is_stream(path):
                    with suppress(ValueError):  # its folder takes no new file
                        drafts[path] = cleanup.enter_context(Draft(path))
        is_wanted = False
        try:
            yield {path: draft.temporary for path, draft in drafts.items()}
            is_wanted = True
        except KeyboardInterrupt:  # which is how a pipe without an end is ended
            is_wanted = True
            raise
        finally:
            for draft in drafts.values() if is_wanted else ():
                draft.commit()


def _write(arguments: argparse.Namespace, phy: Phy, payload: IO[bytes]) -> None:
    channels = phy.sending_antennas() // len(arguments.output)
    outputs = [IqOutput(path, arguments.format, phy.rate, arguments.frequency, phy.metadata(),
                        channels) for path in arguments.output]
    signal = _Signal(arguments, phy, payload)
    with _stand_ins([path for output in outputs for path in output.paths]) as stand_ins, \
            ExitStack() as cleanup:
        writers = []
        for output in outputs:
            writers.append(_native.iq_writer(output.layout(stand_ins)))
            cleanup.callback(writers[-1].close, None)
        for piece in signal.pieces():
            for writer, samples in zip(writers, list(piece.T) if len(writers) > 1 else [piece]):
                writer.write(samples)
    say(f"{signal} written to {' and '.join(map(str, arguments.output))}")


def _transmit(arguments: argparse.Namespace, phy: Phy, payload: IO[bytes]) -> None:
    antennas = phy.sending_antennas()
    radio = radio_arguments.open_radio(arguments, phy, True, antennas)
    signal = _Signal(arguments, phy, payload)
    with deadline_held(), noted_signals() as interrupts:
        # Only the timed start of a stream lines two channels up.
        sender = RadioSender(radio, signal.whole_bursts(),
                             lambda: not select([payload], [], [], 0)[0],
                             is_unbroken=not phy.layer.usual_gap or antennas > 1)
        try:
            while not sender.wait(SLICE_SECONDS):
                if interrupts:
                    raise RadioFailure("interrupted")
        finally:
            sender.cancel()
    if damage := [counted(count, kind) for kind, count in sender.damage().items() if count]:
        raise OSError(f"{signal} went out damaged, with {' and '.join(damage)}. A lower --rate or "
                      "a less busy computer may help")
    say(f"{signal} sent"
        + ("" if sender.is_confirmed else f"; the {radio.name} does not confirm what it sends"))


def run(arguments: argparse.Namespace) -> int:
    phy = PHYS[arguments.phy](vars(arguments))
    _check(arguments, phy)
    # It is left open: closing would wait for a thread that reads an idle pipe.
    payload = (open(os.dup(0), "rb") if str(arguments.payload) == "-"
               else open_file(arguments.payload, "rb"))
    (_write if arguments.output else _transmit)(arguments, phy, payload)
    return 0
