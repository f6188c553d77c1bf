# SPDX-License-Identifier: GPL-3.0-or-later
"""VHT, HE, and channels of 40 and 80 MHz."""

import re

import numpy as np
import pytest
import scipy.signal
from gnuradio import softfec
from support import command, complex_noise, json_lines, receive, tshark, with_echoes, wlan_frame

# The bandwidth, the sample rate, and an SNR a few decibels above what the packet needs.
INSTRUMENT_FILES = {"he20_mcs0_25Msps": (20, 25e6, 7), "he40_mcs0_50Msps": (40, 50e6, 7),
                    "he80_mcs11_160Msps": (80, 160e6, 38), "vht20_mcs0_20Msps": (20, 20e6, 11)}
HE_GUARDS = [(0.8, 1), (0.8, 2), (0.8, 4), (1.6, 2), (3.2, 4)]


def instrument(data, name):
    bandwidth, rate, _ = INSTRUMENT_FILES[name]
    return np.fromfile(data / f"wlan/wifi6/{name}.cf32", "<c8"), bandwidth, rate


def described(mode):
    return (mode.format, mode.mcs, mode.coding, mode.bandwidth, mode.guard_us, mode.ltf,
            mode.extension_us)


def every_mode(packet_format, bandwidth):
    he = packet_format == "he"
    for mcs in range({"ht": 8, "vht": 9 if bandwidth == 20 else 10, "he": 12}[packet_format]):
        for coding in ["ldpc"] + ["bcc"] * (not he or (bandwidth == 20 and mcs < 10)):
            for guard, ltf in HE_GUARDS if he else [(0.4, None), (0.8, None)]:
                yield softfec.wlan_mode(packet_format, mcs, coding, bandwidth=bandwidth,
                                        guard_us=guard, ltf=ltf, extension_us=4 * (mcs % 5) * he)


@pytest.mark.parametrize("name", INSTRUMENT_FILES)
def test_an_instruments_packet_gives_its_frame(data, name):
    bandwidth, rate, _ = INSTRUMENT_FILES[name]
    line, = json_lines(command("rx", data / f"wlan/wifi6/{name}.cf32", "--rate", rate,
                               "--bandwidth", bandwidth, "--json").stdout)
    assert (line["fcs"], line["length"], line["sample"]) == ("c425fb08", 4130, 0)
    assert name.startswith(f"{line['format']}{line['bandwidth']}_mcs{line['mcs']}_")
    assert line["coding"] == ("ldpc" if line["format"] == "he" else "bcc")


@pytest.mark.parametrize("name", INSTRUMENT_FILES)
@pytest.mark.parametrize("ppm", [-40, 40])
def test_an_instruments_packet_survives_noise_echoes_and_offsets(data, random, name, ppm):
    samples, bandwidth, rate = instrument(data, name)
    noise = np.mean(abs(samples[:4000]) ** 2) * rate / bandwidth / 1e6
    samples = with_echoes(np.pad(samples, 1000), rate, [0, 70, 190], [1, 0.4j, -0.2])
    samples = softfec.rf_front_end(rate, clock_offset_ppm=ppm,
                                   frequency_offset_hz=-ppm * 5800).apply(samples)
    for _ in range(3):
        noisy = samples + complex_noise(random, samples.size,
                                        noise * 10 ** (-INSTRUMENT_FILES[name][2] / 10))
        (frame,), _ = receive(noisy, sample_rate=rate, bandwidth=bandwidth)
        assert frame.data[-4:].hex() == "c425fb08"
        assert frame.cfo_hz == pytest.approx(-ppm * 5800, abs=3000)


@pytest.mark.parametrize("name", INSTRUMENT_FILES)
@pytest.mark.parametrize("factor", [1.12, 3.5])
def test_an_instruments_packet_at_other_rates(data, name, factor):
    samples, bandwidth, rate = instrument(data, name)
    count = round(samples.size * factor * bandwidth * 1e6 / rate)
    frames, _ = receive(scipy.signal.resample(samples, count), bandwidth=bandwidth,
                        sample_rate=rate * count / samples.size)
    assert len(frames) == 1


@pytest.mark.parametrize("name, tolerance", [
    ("he20_mcs0_25Msps", 1e-4), ("he40_mcs0_50Msps", 1e-4), ("he80_mcs11_160Msps", 1e-4),
    ("vht20_mcs0_20Msps", 0.03)])  # this one was resampled
def test_the_transmitter_reproduces_an_instruments_subcarriers(data, name, tolerance):
    theirs, bandwidth, rate = instrument(data, name)
    (frame,), _ = receive(theirs, sample_rate=rate, bandwidth=bandwidth)
    ours = softfec.wlan_transmitter(0x5d).transmit(frame.data, frame.mode)
    he = frame.mode.format == "he"
    period, guard = (256, 64) if he else (64, 16)

    def differences(tick, period):
        spectra = []
        for samples, per_tick in ((ours, bandwidth / 20), (theirs, rate / 20e6)):
            window = samples[round((tick - 8) * per_tick):][:round(period * per_tick)]
            spectrum = np.fft.fft(window)[np.arange(-period * bandwidth // 40,
                                                    period * bandwidth // 40)]
            short_training = samples[round(16 * per_tick):round(144 * per_tick)]
            spectra.append(spectrum / window.size / np.std(short_training))
        return np.abs(spectra[0] - spectra[1])

    # Every symbol but HE-SIG-A, in which the instrument chose other values for the MAC.
    legacy = [16, 192, 336, 416, 496, 576, 656] if not he else [16, 192, 336, 416, 656]
    later = range((720 if he else 640) + guard, round(frame.samples * 20e6 / rate), period + guard)
    errors = [np.linalg.norm(differences(tick, 64)) for tick in legacy] \
        + [np.linalg.norm(differences(tick, period)) for tick in later]
    # The standard leaves open what fills the rest of the last HE symbol.
    assert max(errors if bandwidth == 20 else errors[:-1]) < tolerance
    if bandwidth == 80:
        assert np.sum(differences(later[-1], period) < 1e-3) >= 240 + 16 + 28


@pytest.mark.parametrize("mcs", range(9))
@pytest.mark.parametrize("short_guard", [False, True])
def test_vht_reference_packets_give_their_frame(data, mcs, short_guard):
    samples = np.fromfile(data / f"wlan/reference/vht_mcs{mcs}{'_sgi' * short_guard}.cf32", "<c8")
    (frame,), _ = receive(samples)
    assert (frame.mode.format, frame.mode.mcs, frame.mode.short_guard) == ("vht", mcs, short_guard)
    assert (len(frame.data), frame.data[-4:].hex()) == (100, "673321b6")


@pytest.mark.parametrize("packet_format, bandwidth", [
    ("ht", 40), ("vht", 20), ("vht", 40), ("vht", 80), ("he", 20), ("he", 40), ("he", 80)])
def test_every_mode_round_trips_back_to_back(random, packet_format, bandwidth):
    modes = list(every_mode(packet_format, bandwidth))
    frames = [wlan_frame(random, random.integers(14, 2500)) for _ in modes]
    packets = list(map(softfec.wlan_transmitter().transmit, frames, modes))
    samples = np.concatenate(packets)
    found, counters = receive(samples + complex_noise(random, samples.size, 1e-4),
                              bandwidth=bandwidth)
    assert [(frame.data, described(frame.mode)) for frame in found] == \
        list(zip(frames, map(described, modes)))
    assert [frame.sample for frame in found] == \
        np.cumsum([0] + [packet.size for packet in packets[:-1]]).tolist()
    assert counters["preambles"] == len(modes)


@pytest.mark.slow
@pytest.mark.parametrize("mode", [
    softfec.wlan_mode("vht", 3, "ldpc", short_guard=True), softfec.wlan_mode("vht", 8),
    softfec.wlan_mode("he", 2, guard_us=0.8, ltf=2, extension_us=16),
    softfec.wlan_mode("he", 4, "bcc", guard_us=1.6, extension_us=12)], ids=described)
def test_every_length_finds_its_padding(random, mode):
    frames = [wlan_frame(random, size) for size in range(14, 500)]
    found, _ = receive(np.concatenate([softfec.wlan_transmitter().transmit(frame, mode)
                                       for frame in frames]))
    assert [(frame.data, described(frame.mode)) for frame in found] == \
        [(frame, described(mode)) for frame in frames]


@pytest.mark.parametrize("arguments, settings, rate", [
    (("ht", 7), dict(bandwidth=40, short_guard=True), 150),
    (("vht", 9), dict(bandwidth=80, short_guard=True), 433.3), (("vht", 8), {}, 78),
    (("he", 0), {}, 7.3), (("he", 11), dict(guard_us=0.8), 143.4),
    (("he", 9), dict(bandwidth=40, guard_us=1.6), 216.7),
    (("he", 11), dict(bandwidth=80, guard_us=0.8), 600.4)])
def test_rates_are_the_well_known_ones(arguments, settings, rate):
    assert softfec.wlan_mode(*arguments, **settings).megabits_per_second == \
        pytest.approx(rate, abs=0.06)


@pytest.mark.parametrize("channel, bandwidth", [(40, 20), (80, 20), (80, 40)])
def test_narrow_packets_decode_anywhere_in_a_wide_channel(random, channel, bandwidth):
    modes = [softfec.wlan_mode(name, mcs, bandwidth=bandwidth)
             for name, mcs in [("ht", 7), ("vht", 8), ("he", 11), ("legacy", 7), ("legacy", 0)]
             if bandwidth == 20 or name != "legacy"]
    frames = [wlan_frame(random, 1000) for _ in modes]
    transmitter = softfec.wlan_transmitter(sample_rate=channel * 1e6)
    samples = np.concatenate([np.pad(transmitter.transmit(*pair), (333, 0))
                              for pair in zip(frames, modes)])
    for centre in range((bandwidth - channel) // 2, channel // 2, bandwidth):
        moved = softfec.rf_front_end(channel * 1e6, frequency_offset_hz=centre * 1e6 + 1e5,
                                     clock_offset_ppm=20, dc=0.05).apply(samples)
        found, _ = receive(moved + complex_noise(random, moved.size, 3e-4), bandwidth=channel)
        assert [frame.data for frame in found] == frames
        assert all(abs(frame.cfo_hz - 1e5) < 2000 for frame in found)


def test_a_wide_packet_in_a_narrow_channel_is_counted(random):
    packet = softfec.wlan_transmitter().transmit(wlan_frame(random, 99),
                                                 softfec.wlan_mode("he", bandwidth=40))
    lower_half = packet * np.exp(0.5j * np.pi * np.arange(packet.size))
    assert receive(lower_half, sample_rate=40e6)[1]["unsupported_bandwidth"] == 1


@pytest.mark.slow
@pytest.mark.parametrize("bandwidth", [20, 40, 80])
@pytest.mark.parametrize("ltf", [1, 2])
@pytest.mark.parametrize("mcs, snr_db, echo", [(1, 9, 0.5), (7, 26, 0.7), (11, 40, 0.4),
                                               (4, 24, 0.95)])
def test_short_he_training_serves_in_multipath(random, bandwidth, ltf, mcs, snr_db, echo):
    mode = softfec.wlan_mode("he", mcs, bandwidth=bandwidth, guard_us=0.8, ltf=ltf)
    frames = [wlan_frame(random, 1500) for _ in range(50)]
    samples = np.concatenate([with_echoes(
        np.pad(softfec.wlan_transmitter().transmit(frame, mode), 400), bandwidth * 1e6,
        [0, 110], [1, echo * np.exp(1j * number)]) for number, frame in enumerate(frames)])
    found, _ = receive(samples + complex_noise(random, samples.size, 10 ** (-snr_db / 10)),
                       bandwidth=bandwidth)
    assert len(found) == 50


@pytest.mark.parametrize("bandwidth", [20, 40, 80])
@pytest.mark.parametrize("ltf", [1, 2])
def test_short_he_training_is_the_standards(data, random, bandwidth, ltf):
    table = re.search(rf"^{ltf}x {bandwidth} MHz .* peak (\S+) dB\n([-+\n]+)",
                      (data / "wlan/he-ltf.txt").read_text(), re.M)
    packet = softfec.wlan_transmitter().transmit(
        wlan_frame(random, 50), softfec.wlan_mode("he", bandwidth=bandwidth, guard_us=0.8, ltf=ltf))
    width = bandwidth // 20
    tones = np.fft.fftshift(np.fft.fft(packet[736 * width:][:64 * ltf * width]))
    assert "".join("+" if tone.real > 0 else "-" for tone in tones if abs(tone) > 1) == \
        table[2].replace("\n", "")


def test_the_longest_aggregate_survives_a_clock_offset_and_a_burst_of_noise(random):
    frames = [wlan_frame(random, 11454) for _ in range(22)]
    samples = softfec.rf_front_end(80e6, clock_offset_ppm=40).apply(
        softfec.wlan_transmitter().transmit(frames, softfec.wlan_mode("vht", 9, "ldpc",
                                                                      bandwidth=80)))
    samples[103_000:110_000] = complex_noise(random, 7000)
    assert [frame.data for frame in receive(samples, bandwidth=80)[0]] == frames[:5] + frames[6:]


def test_tshark_shows_the_mode(random, tmp_path):
    modes = [softfec.wlan_mode("ht", 5, "ldpc", bandwidth=40),
             softfec.wlan_mode("vht", 9, "ldpc", bandwidth=80, short_guard=True),
             softfec.wlan_mode("vht", 2, bandwidth=40), softfec.wlan_mode("he", 7, "bcc"),
             softfec.wlan_mode("he", 11, bandwidth=80, guard_us=1.6)]
    transmitter = softfec.wlan_transmitter(sample_rate=80e6)
    packets = [transmitter.transmit(wlan_frame(random, 99), mode) for mode in modes]
    np.concatenate([packet * np.exp(1j * np.pi * (1 - mode.bandwidth / 80) * np.arange(packet.size))
                    for packet, mode in zip(packets, modes)]).astype("<c8").tofile(tmp_path / "iq")
    command("rx", tmp_path / "iq", "--bandwidth", 80, "--pcap", tmp_path / "out.pcap")
    rows = tshark(tmp_path / "out.pcap", "wlan.fcs.status", *(f"radiotap.{name}" for name in (
        "mcs.index", "mcs.bw", "mcs.fec", "vht.mcs.0", "vht.bw", "vht.coding.0", "vht.gi",
        "he.data_3.data_mcs", "he.data_5.data_bw_ru_allocation", "he.data_3.coding",
        "he.data_5.gi")))
    assert [[int(value, 0) for value in row if value] for row in rows] == \
        [[1, 5, 1, 1], [1, 9, 4, 1, 1], [1, 2, 1, 0, 0], [1, 7, 0, 0, 2], [1, 11, 2, 1, 1]]
    assert [float(rate) for rate, in tshark(tmp_path / "out.pcap", "wlan_radio.data_rate")] == \
        pytest.approx([mode.megabits_per_second for mode in modes], rel=0.01)


def test_tx_and_rx_take_the_new_formats(tmp_path):
    (tmp_path / "file").write_bytes(bytes(4000))
    command("tx", "file", "--output", "iq.sigmf", *"--packet-format HE --mcs 10 --bandwidth 40 "
            "--guard 0.8 --extension 8 --rate 61.44e6".split(), cwd=tmp_path)
    lines = json_lines(command("rx", "iq.sigmf", "--bandwidth", 40, "--json", cwd=tmp_path).stdout)
    assert [(line["mcs"], line["guard_us"], line["extension_us"]) for line in lines] == \
        [(10, 0.8, 8)] * 3


@pytest.mark.parametrize("arguments, settings, words", [
    (("vht", 9), {}, "no MCS 9"), (("he", 12), {}, "0 to 11"), (("he", 10, "bcc"), {}, "LDPC"),
    (("ht", 0), dict(bandwidth=80), "80 MHz"), (("he", 0), dict(guard_us=3.2, ltf=1), "LTF size"),
    (("vht", 0), dict(guard_us=1.6), "guard"), (("he", 0), dict(extension_us=5), "extension")])
def test_a_mode_that_the_standard_lacks_is_refused(arguments, settings, words):
    with pytest.raises(ValueError, match=words):
        softfec.wlan_mode(*arguments, **settings)
