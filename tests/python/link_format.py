# SPDX-License-Identifier: GPL-3.0-or-later
"""The link's format as docs/link.md defines it, written without the transmitter."""

import binascii
import struct
import zlib

import numpy as np
from gnuradio import softfec


def sequence(first_bits, tap, count):
    bits = [int(bit) for bit in first_bits]
    while len(bits) < count:
        bits.append(bits[-15] ^ bits[-tap])
    return np.array(bits[:count])


def signs(count):
    return 2.0 * sequence("010000000111010", 14, count) - 1


def bits_of(data):
    return np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little")


def opening(symbol_bits, code_number, payload_bytes, version=1):
    """The preamble and a coherent header."""
    fields = struct.pack("<BHH", version | symbol_bits << 4, code_number, payload_bytes)
    header = bits_of(fields + struct.pack("<H", binascii.crc_hqx(fields, 0xffff)))
    coded = np.stack([np.convolve(header, taps) % 2 for taps in
                      ([1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1])], axis=1).ravel()
    slots = (2.0 * coded[11 * np.arange(248) % 124] - 1).reshape(-1, 8)
    return signs(535) * np.r_[np.ones(256), np.c_[slots, np.ones(31)].ravel()]


def burst_symbols(payload, code, code_number, modulation):
    mapper = softfec.qam_mapper(modulation)
    message = bits_of(payload + struct.pack("<I", zlib.crc32(payload)))
    message = np.pad(message, (0, -message.size % code.k))
    data = mapper.map(softfec.ldpc_encoder(code).encode(
        message ^ sequence("110100100010111", 1, message.size)))
    symbols = list(opening(mapper.bits_per_symbol, code_number, len(payload)))
    pilots = signs(535 + 2 * data.size)
    for first in range(0, data.size, 32):
        symbols += list(data[first:first + 32])
        symbols.append(pilots[len(symbols)])
    return np.array(symbols)


def shaped(symbols):
    """At two samples a symbol, with the pulse made from its spectrum."""
    spread = np.zeros(2 * (len(symbols) + 16), complex)
    spread[16:-16:2] = symbols
    beyond = np.clip((np.abs(np.fft.fftfreq(spread.size, 0.5)) - 0.325) / 0.35, 0, 1)
    return np.fft.ifft(np.fft.fft(spread) * 2 * np.cos(np.pi / 2 * beyond))
