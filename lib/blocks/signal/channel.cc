// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/channel.h>

#include "base/reject.h"

#include <algorithm>
#include <mutex>
#include <utility>

namespace gr::softfec {
namespace {

io_signature::sptr samples_and_gains(size_t taps)
{
    const int sample = sizeof(gr_complex);
    return io_signature::makev(1, 2, {sample, sample * std::max(static_cast<int>(taps), 1)});
}

class channel_cc_impl : public channel_cc
{
public:
    channel_cc_impl(const std::vector<channel_tap>& taps, float noise_variance, uint64_t seed)
        : gr::sync_block("softfec_channel", io_signature::make(1, 1, sizeof(gr_complex)),
                         samples_and_gains(taps.size())),
          d_channel(std::make_unique<channel>(taps, noise_variance, seed)), d_seed(seed)
    {
    }

    float noise_variance() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_channel->noise_variance();
    }

    void set_noise_variance(float variance) override
    {
        const std::lock_guard lock(d_mutex);
        d_channel->set_noise_variance(variance);
    }

    void set_taps(const std::vector<channel_tap>& taps) override
    {
        auto changed = std::make_unique<channel>(taps, 0, d_seed);
        const std::lock_guard lock(d_mutex);
        // The size of the second output is fixed.
        if (changed->taps() != d_channel->taps())
            reject("the block has ", d_channel->taps(), " taps, and cannot change to ",
                   changed->taps());
        changed->set_noise_variance(d_channel->noise_variance());
        d_channel = std::move(changed);
    }

    int work(int noutput_items, gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override
    {
        const std::lock_guard lock(d_mutex);
        d_channel->apply(
            static_cast<const gr_complex*>(input_items[0]), noutput_items,
            static_cast<gr_complex*>(output_items[0]),
            static_cast<gr_complex*>(output_items.size() > 1 ? output_items[1] : nullptr));
        return noutput_items;
    }

private:
    mutable std::mutex d_mutex;
    std::unique_ptr<channel> d_channel;
    uint64_t d_seed;
};

} // namespace

channel_cc::sptr channel_cc::make(const std::vector<channel_tap>& taps, float noise_variance,
                                  uint64_t seed)
{
    return gnuradio::make_block_sptr<channel_cc_impl>(taps, noise_variance, seed);
}

} // namespace gr::softfec
