// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/sample_history.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec::wlan {

void sample_history::append(const sample* samples, size_t count)
{
    d_samples.insert(d_samples.end(), samples, samples + count);
    auto* parts = reinterpret_cast<float*>(d_samples.data() + d_samples.size() - count);
    for (size_t i = 0; i < 2 * count; ++i) {

        const float magnitude = std::abs(parts[i]);
        parts[i] = magnitude < 1e15F && magnitude > 1e-18F ? parts[i] : 0.0F;
    }
}

void sample_history::forget_before(int64_t position)
{
    // Waiting until half is stale moves each sample once at most, on average.
    const int64_t stale = std::min(position, end()) - d_first;
    if (2 * stale < static_cast<int64_t>(d_samples.size()))
        return;
    d_samples.erase(d_samples.begin(), d_samples.begin() + stale);
    d_first += stale;
}

void sample_history::reopen()
{
    forget_before(end());
    d_closed = false;
}

const sample* sample_history::view(int64_t position, size_t count)
{
    const int64_t last = position + static_cast<int64_t>(count);
    if (position >= d_first && last <= end())
        return &d_samples[position - d_first];
    d_padded.assign(count, 0);
    for (int64_t at = std::max(position, d_first); at < std::min(last, end()); ++at)
        d_padded[at - position] = d_samples[at - d_first];
    return d_padded.data();
}

} // namespace gr::softfec::wlan
