// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/sample_history.h"

namespace gr::softfec {

void sample_history::append(const sample* samples, size_t count)
{
    if (d_count + count > d_samples.size())
        d_samples.resize(d_count + count);
    d_kernels.copy_usable(samples, count, d_samples.data() + d_count);
    d_count += count;
}

void sample_history::forget_before(int64_t position)
{
    // Waiting until most are stale moves few samples.
    const int64_t stale = std::min(position, end()) - d_first;
    if (4 * stale < 3 * static_cast<int64_t>(d_count))
        return;
    std::copy(d_samples.data() + stale, d_samples.data() + d_count, d_samples.data());
    d_count -= stale;
    d_first += stale;
}

void sample_history::restart_at(int64_t position)
{
    d_first = position;
    d_count = 0;
    d_closed = false;
}

const sample* sample_history::padded_view(int64_t position, size_t count,
                                          sample_vector& padded) const
{
    const int64_t last = position + static_cast<int64_t>(count);
    padded.assign(count, 0);
    for (int64_t at = std::max(position, d_first); at < std::min(last, end()); ++at)
        padded[at - position] = d_samples[at - d_first];
    return padded.data();
}

} // namespace gr::softfec
