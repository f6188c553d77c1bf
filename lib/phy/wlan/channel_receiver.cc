// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/channel_receiver.h"

namespace gr::softfec::wlan {
namespace {

/// Both training fields can announce a packet.
bool is_same_packet(const synchronisation& a, const synchronisation& b, int width)
{
    return std::abs(a.start - b.start) <= long_guard * width &&
           std::abs(a.frequency - b.frequency) * legacy_period * width < pi;
}

} // namespace

channel_receiver::channel_receiver(const receiver_settings& settings, double offset_hz)
    : d_settings(settings), d_offset_hz(offset_hz), d_width(width_of(settings.bandwidth_mhz)),
      d_antennas(settings, offset_hz), d_detector(d_width, d_antennas.count()),
      d_synchroniser(d_transform, settings), d_decoder(d_antennas, d_transform, settings)
{
    // The 2.4 GHz band has no wider channel.
    if (settings.bandwidth_mhz == 20 || settings.bandwidth_mhz == 40)
        d_dsss.emplace(d_antennas, settings);
}

void channel_receiver::push(const sample* const* inputs, size_t first, size_t count,
                            std::vector<frame>& frames)
{
    d_antennas.push(inputs, first, count);
    work(frames);
    d_antennas.forget_before(oldest_in_use());
}

void channel_receiver::flush(std::vector<frame>& frames)
{
    d_antennas.close();
    work(frames);
    d_antennas.reopen();
    d_detector.restart(d_antennas.end());
    d_next_dsss_look = d_antennas.end();
}

int64_t channel_receiver::oldest_in_use() const
{
    const int64_t position = d_detection ? d_detection->end : d_detector.position();
    return position - int64_t{dsss::look_behind + 2 * preamble_ticks} * d_width;
}

uint64_t channel_receiver::horizon() const
{
    return static_cast<uint64_t>(static_cast<double>(std::max<int64_t>(oldest_in_use(), 0)) *
                                 d_antennas.step());
}

void channel_receiver::work(std::vector<frame>& frames)
{
    while ((d_detection || d_hears_dsss || detect()) && d_antennas.settled_until(d_needed)) {
        const size_t before = frames.size();
        const auto outcome = d_detection ? decode_ofdm(*d_detection, frames)
                             : d_dsss    ? d_dsss->decode(frames)
                                         : std::nullopt;
        if (outcome && outcome->result == packet_result::incomplete) {
            d_needed = outcome->position;
            return;
        }
        for (size_t i = before; i < frames.size(); ++i)
            describe(frames[i]);
        if (outcome)
            go_on_after(*outcome);
        d_detection.reset();
        d_hears_dsss = false;
    }
}

/// An 802.11b preamble is so long that a look now and then is enough.
bool channel_receiver::detect()
{
    for (;;) {
        const int64_t limit = std::min(d_next_dsss_look, d_antennas.end());
        d_detection = d_detector.scan(d_antennas, limit);
        if (d_detection) {
            d_needed = d_detection->end + synchroniser::look_ahead * d_width;
            return true;
        }
        if (limit < d_next_dsss_look)
            return false;
        d_next_dsss_look += int64_t{dsss::look_period} * d_width;
        if (d_dsss && d_dsss->hears_preamble_before(limit)) {
            d_needed = limit;
            return d_hears_dsss = true;
        }
    }
}

std::optional<packet_outcome> channel_receiver::decode_ofdm(const detection& found,
                                                            std::vector<frame>& frames)
{
    const auto sync = d_synchroniser.synchronise(d_antennas, found);
    if (!sync ||
        (found.by_long_training && d_last_tried && is_same_packet(*sync, *d_last_tried, d_width)))
        return std::nullopt;
    const packet_outcome outcome = d_decoder.decode(*sync, frames);
    if (outcome.result != packet_result::incomplete)
        d_last_tried = sync;
    return outcome;
}

void channel_receiver::go_on_after(packet_outcome outcome)
{
    ++d_results[static_cast<size_t>(outcome.result)];
    // A bad header may be a false start, just ahead of the true one.
    if (outcome.result == packet_result::bad_header)
        return;
    d_detector.restart(outcome.position);
    if (d_next_dsss_look < outcome.position || d_hears_dsss)
        d_next_dsss_look = outcome.position + int64_t{dsss::look_period} * d_width;
}

void channel_receiver::describe(frame& found) const
{
    found.sample = std::llround(static_cast<double>(found.sample) * d_antennas.step());
    found.samples = std::llround(static_cast<double>(found.samples) * d_antennas.step());
    found.input_rate = input_rate_of(d_settings);
    found.offset_hz = d_settings.mirror ? 0 - d_offset_hz : d_offset_hz;
    if (d_settings.bandwidth_mhz < 20) {
        found.mode.bandwidth_mhz = d_settings.bandwidth_mhz;
        found.cfo_hz *= static_cast<float>(d_settings.bandwidth_mhz) / 20;
    }
    if (!d_settings.keep_bad)
        found.fcs_ok.reset();
}

} // namespace gr::softfec::wlan
