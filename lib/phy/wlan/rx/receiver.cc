// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/receiver.h>

#include "base/names.h"
#include "base/reject.h"
#include "phy/wlan/rx/channel_receiver.h"

#include <algorithm>
#include <deque>
#include <iterator>

namespace gr::softfec::wlan {
namespace {

constexpr std::array<named<packet_result>, 12> counter_names{
    {{"decoded", packet_result::decoded},
     {"bad_header", packet_result::bad_header},
     {"bad_fcs", packet_result::bad_fcs},
     {"truncated", packet_result::truncated},
     {"no_data", packet_result::no_data},
     {"unsupported_format", packet_result::unsupported_format},
     {"unsupported_streams", packet_result::unsupported_streams},
     {"unsupported_bandwidth", packet_result::unsupported_bandwidth},
     {"unsupported_stbc", packet_result::unsupported_stbc},
     {"unsupported_multi_user", packet_result::unsupported_multi_user},
     {"unsupported_dcm", packet_result::unsupported_dcm},
     {"needs_second_antenna", packet_result::needs_second_antenna}}};

/// Samples taken in at once: few enough to stay in the cache until they are decoded.
constexpr size_t cached_slice = 8192;
/// Threads wait for each other at the end of a slice.
constexpr size_t shared_slice = size_t{1} << 19;

constexpr size_t max_channels = 32;

void check(const receiver_settings& settings)
{
    if (!is_bandwidth(settings.bandwidth_mhz))
        reject("the bandwidth must be 5, 10, 20, 40 or 80 MHz, not ", settings.bandwidth_mhz);
    const double rate = input_rate_of(settings);
    const double own_rate = 1e6 * settings.bandwidth_mhz;
    require_range("the sample rate", rate, own_rate / 128, own_rate * 256);
    require_range("the antennas", settings.antennas, 1, max_antennas);
    require_range("the effort", settings.effort, 0.0, 1000.0);
    const std::vector<double>& offsets = settings.offsets_hz;
    require_range("the number of offsets", offsets.size(), size_t{0}, max_channels);
    for (const double offset : offsets) {
        require_range("at this sample rate, the offset in Hz", offset, -rate / 2, rate / 2);
        if (std::count(offsets.begin(), offsets.end(), offset) > 1)
            reject("the offset ", offset, " is given twice");
    }
}

} // namespace

/// Runs a receiver for each channel, and merges their frames in the order of time.
class receiver::stream
{
public:
    explicit stream(const receiver_settings& settings)
        : d_antennas(settings.antennas), d_pool(settings.threads)
    {
        check(settings);
        for (const double offset : settings.offsets_hz)
            d_channels.emplace_back(settings, offset, d_pool);
        if (d_channels.empty())
            d_channels.emplace_back(settings, 0, d_pool);
        d_by_channel.resize(d_channels.size());
        const double step = input_rate_of(settings) / (1e6 * settings.bandwidth_mhz);
        d_slice = settings.threads == 1 ? cached_slice
                                        : static_cast<size_t>(shared_slice * std::min(step, 1.0));
    }

    std::vector<frame> push(const sample* const* samples, size_t inputs, size_t count)
    {
        if (inputs != d_antennas)
            reject("this receiver takes the samples of ", d_antennas,
                   d_antennas == 1 ? " antenna" : " antennas", ", not of ", inputs);
        d_samples += count;
        for (size_t first = 0; first < count; first += d_slice)
            d_pool.run(d_channels.size(), [&](size_t index) {
                d_channels[index].push(samples, first, std::min(d_slice, count - first),
                                       d_by_channel[index]);
            });
        uint64_t horizon = UINT64_MAX;
        for (const channel_receiver& channel : d_channels)
            horizon = std::min(horizon, channel.horizon());
        return release(horizon);
    }

    std::vector<frame> flush()
    {
        for (size_t index = 0; index < d_channels.size(); ++index)
            d_channels[index].flush(d_by_channel[index]);
        return release(UINT64_MAX);
    }

    std::map<std::string, uint64_t> counters() const
    {
        std::map<std::string, uint64_t> counts{{"samples", d_samples}, {"frames", d_frames}};
        for (const channel_receiver& channel : d_channels)
            for (const auto& [name, result] : counter_names) {
                counts["preambles"] += channel.packets_with(result);
                counts[std::string(name)] += channel.packets_with(result);
            }
        counts["unsupported_streams"] += counts["needs_second_antenna"];
        return counts;
    }

private:
    std::vector<frame> release(uint64_t horizon)
    {
        for (std::vector<frame>& frames : d_by_channel) {
            d_found.insert(d_found.end(), std::make_move_iterator(frames.begin()),
                           std::make_move_iterator(frames.end()));
            frames.clear();
        }
        auto end = d_found.end();
        if (d_channels.size() > 1) {
            std::stable_sort(d_found.begin(), end, [](const frame& a, const frame& b) {
                return std::tie(a.sample, a.offset_hz) < std::tie(b.sample, b.offset_hz);
            });
            end = std::partition_point(d_found.begin(), end,
                                       [&](const frame& one) { return one.sample < horizon; });
        }
        std::vector<frame> frames(std::make_move_iterator(d_found.begin()),
                                  std::make_move_iterator(end));
        d_found.erase(d_found.begin(), end);
        d_frames += std::count_if(frames.begin(), frames.end(),
                                  [](const frame& one) { return one.fcs_ok.value_or(true); });
        return frames;
    }

    size_t d_antennas;
    std::deque<channel_receiver> d_channels;
    worker_pool d_pool; ///< ends before the channels that it works for
    size_t d_slice;
    std::vector<std::vector<frame>> d_by_channel;
    std::vector<frame> d_found;
    uint64_t d_samples = 0;
    uint64_t d_frames = 0;
};

receiver::receiver(const receiver_settings& settings) : d_stream(std::make_unique<stream>(settings))
{
}

receiver::~receiver() = default;

std::vector<frame> receiver::push(const sample* samples, size_t count)
{
    return d_stream->push(&samples, 1, count);
}

std::vector<frame> receiver::push_by_antenna(const std::vector<const sample*>& samples,
                                             size_t count)
{
    return d_stream->push(samples.data(), samples.size(), count);
}

std::vector<frame> receiver::flush()
{
    return d_stream->flush();
}

std::map<std::string, uint64_t> receiver::counters() const
{
    return d_stream->counters();
}

} // namespace gr::softfec::wlan
