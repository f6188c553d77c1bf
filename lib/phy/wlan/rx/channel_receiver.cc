// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/channel_receiver.h"

namespace gr::softfec::wlan {
namespace {

/// Both training fields can announce a packet.
bool is_same_packet(const synchronisation& a, const synchronisation& b, int width)
{
    return std::abs(a.start - b.start) <= long_guard * width &&
           std::abs(a.frequency - b.frequency) * legacy_period * width < pi;
}

} // namespace

channel_receiver::channel_receiver(const receiver_settings& settings, double offset_hz,
                                   worker_pool& pool)
    : d_settings(settings), d_offset_hz(offset_hz), d_width(width_of(settings.bandwidth_mhz)),
      d_antennas(settings, offset_hz), d_synchroniser(d_transform, settings),
      d_decoder(d_antennas, d_transform, settings), d_search{packet_detector(d_width,
                                                                             d_antennas.count())}
{
    // Planning can take long enough to overflow a radio.
    for (const int ltf_size : {1, 2, 4}) {
        d_transform.forward_input(ltf_size * legacy_period * d_width);
        if (d_width > 1)
            d_transform.inverse_input(ltf_size * legacy_period * d_width);
    }
    if (pool.threads() > 1)
        d_speculator.emplace(d_antennas, d_transform, settings, pool);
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
    d_search.scan.restart(d_antennas.end());
    d_search.next_dsss_look = d_antennas.end();
}

int64_t channel_receiver::oldest_in_use() const
{
    const int64_t position = d_search.found ? d_search.found->end : d_search.scan.position();
    return position - int64_t{dsss::look_behind + 2 * preamble_ticks} * d_width;
}

uint64_t channel_receiver::horizon() const
{
    return static_cast<uint64_t>(static_cast<double>(std::max<int64_t>(oldest_in_use(), 0)) *
                                 d_antennas.step());
}

void channel_receiver::work(std::vector<frame>& frames)
{
    const size_t before = frames.size();
    do {
        while ((d_search.found || d_search.hears_dsss || detect()) &&
               d_antennas.settled_until(d_search.needed) && step(frames)) {
        }
    } while (!collect(0, frames));
    for (size_t i = before; i < frames.size(); ++i)
        describe(frames[i]);
}

/// Deals with what has been detected. False if that needs more samples.
bool channel_receiver::step(std::vector<frame>& frames)
{
    const auto sync = d_search.found ? synchronise(*d_search.found) : std::nullopt;
    std::optional<packet_outcome> outcome;
    if (sync && d_speculator && !std::exchange(d_speculation_has_failed, false)) {
        if (!collect(d_speculator->capacity() - 1, frames))
            return true;
        if (const auto end = d_speculator->take(*sync, d_search))
            outcome = {packet_result::decoded, *end};
    }
    if (!outcome && (sync || d_search.hears_dsss)) {
        if (!collect(0, frames))
            return true;
        outcome = sync ? d_decoder.decode(*sync, frames) : d_dsss->decode(frames);
        if (outcome && outcome->result == packet_result::incomplete) {
            d_search.needed = outcome->position;
            return false;
        }
        if (outcome)
            ++d_results[static_cast<size_t>(outcome->result)];
    }
    if (sync)
        d_search.last_tried = sync;
    if (outcome)
        go_on_after(*outcome);
    d_search.found.reset();
    d_search.hears_dsss = false;
    return true;
}

/// False if the search has gone back.
bool channel_receiver::collect(size_t left, std::vector<frame>& frames)
{
    const search_state* earlier =
        d_speculator ? d_speculator->collect(left, frames,
                                             d_results[static_cast<size_t>(packet_result::decoded)])
                     : nullptr;
    if (earlier) {
        d_search = *earlier;
        d_speculation_has_failed = true;
    }
    return !earlier;
}

/// An 802.11b preamble is so long that a look now and then is enough.
bool channel_receiver::detect()
{
    for (;;) {
        const int64_t limit = std::min(d_search.next_dsss_look, d_antennas.end());
        d_search.found = d_search.scan.scan(d_antennas, limit);
        if (d_search.found) {
            d_search.needed = d_search.found->end + ofdm_synchroniser::look_ahead * d_width;
            return true;
        }
        if (limit < d_search.next_dsss_look)
            return false;
        d_search.next_dsss_look += int64_t{dsss::look_period} * d_width;
        if (d_dsss && d_dsss->hears_preamble_before(limit)) {
            d_search.needed = limit;
            return d_search.hears_dsss = true;
        }
    }
}

std::optional<synchronisation> channel_receiver::synchronise(const detection& found)
{
    const auto sync = d_synchroniser.synchronise(d_antennas, found);
    const bool is_known = sync && found.by_long_training && d_search.last_tried &&
                          is_same_packet(*sync, *d_search.last_tried, d_width);
    return is_known ? std::nullopt : sync;
}

void channel_receiver::go_on_after(packet_outcome outcome)
{
    // A bad header may be a false start, just ahead of the true one.
    if (outcome.result == packet_result::bad_header)
        return;
    d_search.scan.restart(outcome.position);
    if (d_search.next_dsss_look < outcome.position || d_search.hears_dsss)
        d_search.next_dsss_look = outcome.position + int64_t{dsss::look_period} * d_width;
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
