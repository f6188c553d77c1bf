// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/pcap_writer.h>

#include "base/arithmetic.h"
#include "base/reject.h"
#include "io/pcap_file.h"
#include "phy/wlan/format/packet_timing.h"

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

/// Fields must be added in the order of their numbers. See radiotap.org.
class radiotap_header
{
public:
    enum field {
        tsft = 0,
        flags = 1,
        rate = 2,
        channel = 3,
        signal_db = 12,
        noise_db = 13,
        mcs = 19,
        ampdu = 20,
        vht = 21,
        he = 23
    };
    static constexpr uint8_t short_preamble = 0x02;
    static constexpr uint8_t ends_in_fcs = 0x10;
    static constexpr uint8_t bad_fcs = 0x40;

    /// A field is aligned to the size of its first part.
    template <class First, class... Rest>
    void add(field number, First first, Rest... rest)
    {
        d_present |= 1U << number;
        d_fields.resize(round_up(d_fields.size(), sizeof first));
        put(d_fields, first);
        (put(d_fields, rest), ...);
    }

    std::string bytes() const
    {
        std::string out(2, '\0');
        put<uint16_t>(out, 8 + d_fields.size());
        put(out, d_present);
        return out + d_fields;
    }

private:
    uint32_t d_present = 0;
    std::string d_fields;
};

void add_ht_field(radiotap_header& header, const packet_mode& mode)
{
    constexpr uint8_t all_known = 0x3f; // bandwidth, index, guard, format, code, STBC
    const uint8_t flags = (mode.bandwidth_mhz == 40 ? 0x01 : 0) | (mode.short_guard ? 0x04 : 0) |
                          (mode.coding == channel_coding::ldpc ? 0x10 : 0) | (mode.stbc ? 0x20 : 0);
    header.add(radiotap_header::mcs, all_known, flags, static_cast<uint8_t>(mode.mcs));
}

void add_vht_field(radiotap_header& header, const packet_mode& mode)
{
    constexpr uint16_t known = 0x45; // STBC, guard, bandwidth
    const uint8_t flags = (mode.stbc ? 0x01 : 0) | (mode.short_guard ? 0x04 : 0);
    const uint8_t bandwidth = mode.bandwidth_mhz == 80 ? 4 : mode.bandwidth_mhz / 40;
    const uint32_t mcs_and_streams = mode.mcs << 4 | mode.streams;
    const uint32_t coding = mode.coding == channel_coding::ldpc ? 1 : 0;
    header.add(radiotap_header::vht, known, flags, bandwidth, mcs_and_streams, coding);
}

void add_he_field(radiotap_header& header, const packet_mode& mode)
{
    // MCS, DCM, coding, STBC, bandwidth, Doppler; and the format, SU
    constexpr uint16_t known = 0xc2e0;
    const bool has_midambles = mode.midamble_period != 0;
    const uint16_t also_known = 0x0002 | (has_midambles ? 0x0080 : 0); // guard; their period
    const uint16_t rate = mode.mcs << 8 | (mode.coding == channel_coding::ldpc ? 0x2000 : 0) |
                          (mode.stbc ? 0x8000 : 0);
    const uint16_t shape =
        mode.bandwidth_mhz / 40 | mode.he.guard_ns / 1600 << 4 | (mode.he.ltf_size / 2 + 1) << 6;
    const uint16_t streams = space_time_streams(mode) | (has_midambles ? 0x0010 : 0) |
                             (mode.midamble_period == 20 ? 0x8000 : 0);
    header.add(radiotap_header::he, known, also_known, rate, uint16_t{0}, shape, streams);
}

uint16_t channel_flags(const packet_mode& mode, uint16_t megahertz)
{
    const uint16_t modulation = mode.format == packet_format::dsss ? 0x0020 : 0x0040;
    const uint16_t band = megahertz == 0 ? 0 : megahertz < 3000 ? 0x0080 : 0x0100;
    const uint16_t slowness = mode.bandwidth_mhz == 10  ? 0x4000
                              : mode.bandwidth_mhz == 5 ? 0x8000
                                                        : 0;
    return modulation | band | slowness;
}

constexpr double highest_frequency = 65e9;

uint16_t megahertz_of(double frequency_hz)
{
    require_range("the frequency in Hz", frequency_hz, 0.0, highest_frequency);
    return static_cast<uint16_t>(std::lround(frequency_hz / 1e6));
}

} // namespace

pcap_writer::pcap_writer(const std::string& path, double frequency_hz)
    : d_megahertz(megahertz_of(frequency_hz)),
      d_file(std::make_unique<pcap_file>(path, pcap_file::link_type::radiotap))
{
}

pcap_writer::~pcap_writer() = default;

void pcap_writer::write(const frame& received)
{
    const int64_t start_ns = received.time_ns.value_or(std::llround(
        std::min(static_cast<double>(received.sample) * 1e9 / received.input_rate, 4e18)));
    const uint64_t microseconds = start_ns / 1000;
    const bool is_tuned = received.frequency_hz > 0 && received.frequency_hz <= highest_frequency;
    const double tuning = d_megahertz != 0 ? 1e6 * d_megahertz
                          : is_tuned       ? received.frequency_hz
                                           : 0;
    const double centre = tuning + received.offset_hz;
    const uint16_t megahertz =
        tuning > 0 && centre > 0 && centre <= highest_frequency ? megahertz_of(centre) : 0;
    const packet_mode& mode = received.mode;
    radiotap_header header;
    // TSFT is the time of the first bit of the MPDU.
    header.add(radiotap_header::tsft, static_cast<uint64_t>((start_ns + preamble_ns(mode)) / 1000));
    header.add(radiotap_header::flags,
               static_cast<uint8_t>(radiotap_header::ends_in_fcs |
                                    (mode.short_preamble ? radiotap_header::short_preamble : 0) |
                                    (received.fcs_ok == false ? radiotap_header::bad_fcs : 0)));
    if (mode.format == packet_format::legacy || mode.format == packet_format::dsss)
        header.add(radiotap_header::rate, static_cast<uint8_t>(2 * megabits_per_second(mode)));
    // Only this field can tell of a narrow channel.
    if (megahertz != 0 || mode.bandwidth_mhz < 20)
        header.add(radiotap_header::channel, megahertz, channel_flags(mode, megahertz));
    // These are relative to any fixed level; with the noise at zero, the signal is the SNR.
    header.add(radiotap_header::signal_db,
               static_cast<uint8_t>(std::clamp(std::lround(received.snr_db), 0L, 255L)));
    header.add(radiotap_header::noise_db, uint8_t{0});
    if (mode.format == packet_format::ht)
        add_ht_field(header, mode);
    if (mode.aggregated) // the sample number serves as the reference that its frames share
        header.add(radiotap_header::ampdu, static_cast<uint32_t>(received.sample), uint32_t{0});
    if (mode.format == packet_format::vht)
        add_vht_field(header, mode);
    if (mode.format == packet_format::he)
        add_he_field(header, mode);
    d_last_microseconds = microseconds;
    d_file->write(microseconds, header.bytes(), received.bytes);
}

void pcap_writer::write(const byte_string& bytes)
{
    radiotap_header header;
    header.add(radiotap_header::flags, radiotap_header::ends_in_fcs);
    d_file->write(d_last_microseconds, header.bytes(), bytes);
}

void pcap_writer::flush()
{
    d_file->flush();
}

} // namespace gr::softfec::wlan
