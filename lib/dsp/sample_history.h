// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_kernels.h"

#include <cstdint>

namespace gr::softfec {

/// The recent part of a stream, addressed by sample number.
class sample_history
{
public:
    explicit sample_history(instruction_set simd) : d_kernels(sample_kernels_for(simd)) {}

    /// Stores zero for a value that is not finite, or whose square would leave the range of floats.
    void append(const sample* samples, size_t count);
    void forget_before(int64_t position);

    /// After this, waiting for more samples is in vain.
    void close() { d_closed = true; }
    /// Starts a new stream, which has none of the old samples.
    void restart_at(int64_t position);
    void reopen() { restart_at(end()); }

    int64_t end() const { return d_first + static_cast<int64_t>(d_count); }

    /// Whether what lies before `position` is as complete as it will ever be.
    bool settled_until(int64_t position) const { return d_closed || position <= end(); }

    /// The samples from `position` on, with zeros outside the stream. Valid until the next call.
    const sample* view(int64_t position, size_t count) { return view(position, count, d_padded); }

    /// The same for several threads, each with its own memory for the zeros.
    const sample* view(int64_t position, size_t count, sample_vector& padded) const
    {
        return position >= d_first && position + static_cast<int64_t>(count) <= end()
                   ? &d_samples[position - d_first]
                   : padded_view(position, count, padded);
    }

    /// For a sample that is there, and those after it.
    sample* stored(int64_t position) { return &d_samples[position - d_first]; }

private:
    const sample* padded_view(int64_t position, size_t count, sample_vector& padded) const;

    sample_kernels d_kernels;
    sample_vector d_samples;
    size_t d_count = 0; ///< in use; the vector never shrinks
    sample_vector d_padded;
    int64_t d_first = 0;
    bool d_closed = false;
};

} // namespace gr::softfec
