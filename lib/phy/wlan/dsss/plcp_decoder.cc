// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/dsss/plcp_decoder.h"

#include "phy/wlan/format/ampdu.h"

namespace gr::softfec::wlan::dsss {
namespace {

/// Derived: 250 ppm, which is more than the demodulator lets the chip clock stray.
constexpr int64_t ticks_to_slip_one = 4000;

int64_t data_start_of(const synchronisation& sync)
{
    return sync.header_start +
           static_cast<int64_t>(header_bits / symbol_bits[sync.kind->header_mcs]) * symbol_ticks;
}

} // namespace

plcp_decoder::plcp_decoder(antennas& input, const receiver_settings& settings)
    : d_input(input), d_keeps_bad(settings.keep_bad), d_subchannel(input, settings),
      d_synchroniser(d_subchannel, settings.simd), d_simd(settings.simd)
{
}

bool plcp_decoder::hears_preamble_before(int64_t position)
{
    d_heard_at = position / d_subchannel.width();
    d_sync.reset();
    d_header.reset();
    const auto look_in = [&](int subchannel) {
        d_subchannel.choose(subchannel);
        return d_synchroniser.look(d_heard_at);
    };
    const float lower = look_in(0);
    if (d_subchannel.width() == 1)
        return lower > 0;
    return look_in(1) > lower || (lower > 0 && look_in(0) > 0);
}

std::optional<packet_outcome> plcp_decoder::wait_for(int64_t tick) const
{
    const int64_t needed = (tick + chip_demodulator::look_ahead) * d_subchannel.width();
    if (d_input.settled_until(needed))
        return std::nullopt;
    return packet_outcome{packet_result::incomplete, needed};
}

std::optional<packet_outcome> plcp_decoder::decode(std::vector<frame>& frames)
{
    if (!d_sync) {
        if (const auto waiting = wait_for(d_heard_at + look_ahead))
            return waiting;
        d_sync = d_synchroniser.synchronise(d_heard_at, d_tried_until);
        if (!d_sync)
            return std::nullopt;
        d_tried_until = d_sync->header_start + symbol_ticks;
    }
    const synchronisation& sync = *d_sync;
    const int64_t after_header = data_start_of(sync) * d_subchannel.width();
    if (!d_header) {
        if (const auto waiting = wait_for(data_start_of(sync)))
            return waiting;
        if (!d_demodulator)
            d_demodulator = std::make_unique<chip_demodulator>(d_subchannel, d_simd);
        d_demodulator->train(sync);
        const byte_string bytes = d_demodulator->read(sync.kind->header_mcs, header_bits / 8);
        d_header = header::unpack(
            std::accumulate(bytes.rbegin(), bytes.rend(), uint64_t{0},
                            [](uint64_t higher, uint8_t byte) { return higher << 8 | byte; }));
    }
    if (!d_header)
        return {
            {after_header > d_input.end() ? packet_result::truncated : packet_result::bad_header,
             after_header}};
    if (d_header->mcs < 0)
        return {{packet_result::unsupported_format, after_header}};
    if (d_header->bytes == 0)
        return {{packet_result::no_data, after_header}};
    return decode_data(sync, *d_header, frames);
}

packet_outcome plcp_decoder::decode_data(const synchronisation& sync, const header& announced,
                                         std::vector<frame>& frames)
{
    const int width = d_subchannel.width();
    const auto [mcs, bytes] = announced;
    const auto ticks = static_cast<int64_t>(80 * bytes * symbol_ticks / rates_100_kbps.at(mcs));
    const int64_t end = data_start_of(sync) + ticks;
    if (const auto waiting = wait_for(end + ticks / ticks_to_slip_one)) // the clock may be slow
        return *waiting;

    frame description;
    description.mode = {packet_format::dsss, mcs, coding_of(mcs)};
    description.mode.short_preamble = sync.kind->is_short && mcs != 0;
    const byte_string psdu = d_demodulator->read(mcs, bytes);
    const psdu_contents contents = contents_of(psdu, description.mode);
    if (contents.damaged && end * width > d_input.end())
        return {packet_result::truncated, data_start_of(sync) * width};

    const int64_t start = sync.header_start -
                          static_cast<int64_t>(sync.kind->microseconds_to_header()) * symbol_ticks;
    description.sample = std::max<int64_t>(start, 0) * width;
    description.samples = end * width - description.sample;
    description.snr_db =
        static_cast<float>(10 * std::log10(d_demodulator->snr() / samples_per_chip));
    description.cfo_hz = static_cast<float>(d_demodulator->carrier_offset_hz());
    append_frames(psdu, contents, d_keeps_bad, description, frames);
    if (contents.damaged)
        return {packet_result::bad_fcs, data_start_of(sync) * width};
    return {packet_result::decoded, (end - ticks / ticks_to_slip_one) * width};
}

} // namespace gr::softfec::wlan::dsss
