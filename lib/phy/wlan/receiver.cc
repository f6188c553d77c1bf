// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/receiver.h>

#include "base/names.h"
#include "base/reject.h"
#include "dsp/resampler.h"
#include "phy/wlan/packet_decoder.h"

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

constexpr std::array<named<packet_result>, 11> counter_names{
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
     {"unsupported_dcm", packet_result::unsupported_dcm}}};

/// Samples taken in at once: few enough to stay in the cache until they are decoded.
constexpr size_t slice = 8192;

int checked_width(const receiver_settings& settings)
{
    const int mhz = settings.bandwidth_mhz;
    if (mhz != 20 && mhz != 40 && mhz != 80)
        reject("the bandwidth must be 20, 40 or 80 MHz, not ", mhz);
    return mhz / 20;
}

} // namespace

/// Each step waits for all the samples that it could use, so no result depends on when they came.
class receiver::stream
{
public:
    explicit stream(const receiver_settings& settings)
        : d_width(checked_width(settings)), d_history(settings.simd), d_detector(d_width),
          d_synchroniser(d_transform, d_width, settings.simd),
          d_decoder(d_history, d_transform, settings),
          d_input_rate(settings.input_rate == 0 ? d_width * sample_rate : settings.input_rate)
    {
        const double own_rate = d_width * sample_rate;
        require_range("the sample rate", d_input_rate, own_rate / 128, own_rate * 256);
        if (d_input_rate != own_rate)
            d_resampler.emplace(d_input_rate / own_rate, settings.simd);
    }

    void push(const sample* samples, size_t count, std::vector<frame>& frames)
    {
        d_input_samples += count;
        if (d_resampler) {
            d_resampler->push(samples, count, d_resampled);
            take_resampled();
        } else {
            d_history.append(samples, count);
        }
        work(frames);
        const int64_t oldest_in_use = d_detection ? d_detection->end : d_detector.position();
        d_history.forget_before(oldest_in_use - int64_t{2} * preamble_ticks * d_width);
    }

    void flush(std::vector<frame>& frames)
    {
        if (d_resampler) {
            d_resampler->flush(d_resampled);
            take_resampled();
        }
        d_history.close();
        work(frames);
        d_history.reopen();
        d_detector.restart(d_history.end());
    }

    std::map<std::string, uint64_t> counters() const
    {
        std::map<std::string, uint64_t> counts{
            {"samples", d_input_samples}, {"preambles", 0}, {"frames", d_frames}};
        for (const auto& [name, result] : counter_names)
            counts["preambles"] += counts[std::string(name)] =
                d_results[static_cast<size_t>(result)];
        return counts;
    }

private:
    void take_resampled()
    {
        d_history.append(d_resampled.data(), d_resampled.size());
        d_resampled.clear();
    }

    void count_in_input_samples(frame& found) const
    {
        const double step = d_resampler ? d_resampler->step() : 1;
        found.sample = std::llround(static_cast<double>(found.sample) * step);
        found.samples = std::llround(static_cast<double>(found.samples) * step);
        found.input_rate = d_input_rate;
    }

    void work(std::vector<frame>& frames)
    {
        while (d_detection || detect()) {
            if (!d_history.settled_until(d_needed))
                return;
            if (const auto sync = d_synchroniser.synchronise(d_history, *d_detection)) {
                const size_t before = frames.size();
                const packet_outcome outcome = d_decoder.decode(*sync, frames);
                if (outcome.result == packet_result::incomplete) {
                    d_needed = outcome.position;
                    return;
                }
                ++d_results[static_cast<size_t>(outcome.result)];
                d_frames += frames.size() - before;
                for (size_t i = before; i < frames.size(); ++i)
                    count_in_input_samples(frames[i]);
                // A bad header may be a false start, just ahead of the true one.
                if (outcome.result != packet_result::bad_header)
                    d_detector.restart(outcome.position);
            }
            d_detection.reset();
        }
    }

    bool detect()
    {
        d_detection = d_detector.scan(d_history);
        if (d_detection)
            d_needed = d_detection->end + synchroniser::look_ahead * d_width;
        return d_detection.has_value();
    }

    int d_width;
    sample_history d_history;
    fourier_transform d_transform;
    detector d_detector;
    synchroniser d_synchroniser;
    packet_decoder d_decoder;
    double d_input_rate;
    std::optional<resampler> d_resampler;
    sample_vector d_resampled;
    uint64_t d_input_samples = 0;
    std::optional<detection> d_detection;
    int64_t d_needed = 0;
    uint64_t d_frames = 0;
    std::array<uint64_t, counter_names.size()> d_results{};
};

receiver::receiver(const receiver_settings& settings) : d_stream(std::make_unique<stream>(settings))
{
}

receiver::~receiver() = default;

std::vector<frame> receiver::push(const sample* samples, size_t count)
{
    std::vector<frame> frames;
    for (size_t first = 0; first < count; first += slice)
        d_stream->push(samples + first, std::min(slice, count - first), frames);
    return frames;
}

std::vector<frame> receiver::flush()
{
    std::vector<frame> frames;
    d_stream->flush(frames);
    return frames;
}

std::map<std::string, uint64_t> receiver::counters() const
{
    return d_stream->counters();
}

} // namespace gr::softfec::wlan
