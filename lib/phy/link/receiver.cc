// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/link/receiver.h>

#include "base/reject.h"
#include "phy/link/payload_decoder.h"
#include "phy/link/synchroniser.h"

namespace gr::softfec::link {

struct receiver::parts {
    parts(const receiver_settings& settings, double samples_per_symbol)
        : sample_rate(settings.sample_rate), simd(resolve(settings.simd)),
          matched_filter(samples_per_symbol / 2, pulse_filter(samples_per_symbol, simd)),
          bursts(settings.sample_rate / samples_per_symbol, settings.codes, simd),
          payloads(settings.codes, settings.max_iterations, simd)
    {
    }

    void decode(std::vector<burst> found, std::vector<frame>& frames)
    {
        for (burst& received : found) {
            demap(received, simd);
            auto decoded = payloads.decode(received);
            ++(decoded ? good : bad);
            if (!decoded)
                continue;
            reception& measured = decoded->measured;
            measured.sample =
                std::llround(static_cast<double>(measured.sample) * matched_filter.step());
            measured.samples =
                std::llround(static_cast<double>(measured.samples) * matched_filter.step());
            measured.sample_rate = sample_rate;
            frames.push_back(std::move(*decoded));
        }
    }

    void decode_filtered(std::vector<frame>& frames)
    {
        decode(bursts.push(filtered.data(), filtered.size()), frames);
        filtered.clear();
    }

    double sample_rate;
    instruction_set simd;
    resampler matched_filter;
    synchroniser bursts;
    payload_decoder payloads;
    sample_vector filtered;
    uint64_t samples = 0;
    uint64_t good = 0;
    uint64_t bad = 0;
};

receiver::receiver(const receiver_settings& settings)
{
    require_positive("the sample rate", settings.sample_rate);
    const double samples_per_symbol =
        settings.symbol_rate == 0 ? 2 : settings.sample_rate / settings.symbol_rate;
    require_samples_per_symbol(samples_per_symbol);
    d_parts = std::make_unique<parts>(settings, samples_per_symbol);
}

receiver::~receiver() = default;

std::vector<frame> receiver::push(const sample* samples, size_t count)
{
    constexpr size_t slice = 4096; // stays in the cache
    std::vector<frame> frames;
    for (size_t first = 0; first < count; first += slice) {
        d_parts->matched_filter.push(samples + first, std::min(slice, count - first),
                                     d_parts->filtered);
        d_parts->decode_filtered(frames);
    }
    d_parts->samples += count;
    return frames;
}

std::vector<frame> receiver::flush()
{
    std::vector<frame> frames;
    d_parts->matched_filter.flush(d_parts->filtered);
    d_parts->decode_filtered(frames);
    d_parts->decode(d_parts->bursts.flush(), frames);
    return frames;
}

std::map<std::string, uint64_t> receiver::counters() const
{
    std::map<std::string, uint64_t> counts = d_parts->bursts.counters();
    counts["samples"] = d_parts->samples;
    counts["frames"] = d_parts->good;
    counts["bad_fcs"] = d_parts->bad;
    return counts;
}

} // namespace gr::softfec::link
