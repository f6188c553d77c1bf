// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/tags.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

// The tags by which a radio says when and where its samples were taken.

namespace gr::softfec {

const pmt::pmt_t& time_key();
const pmt::pmt_t& frequency_key();

/// Whole seconds and their fraction, as gr-uhd has them.
pmt::pmt_t to_time_tuple(int64_t nanoseconds);

/// These are empty for null, and for any other value that is not of their kind.
std::optional<int64_t> nanoseconds_of(const pmt::pmt_t& time_tuple);
std::optional<double> hertz_of(const pmt::pmt_t& frequency);

/// Remembers a stream's tags until its frames are decoded.
class capture_timeline
{
public:
    /// Tags must come in order. Those with other keys are passed over.
    void note(uint64_t sample, const tag_t& tag);

    /// The PDU of a receiver, with the "rx_time" and "rx_freq" of its first sample.
    pmt::pmt_t stamped(const pmt::pmt_t& pdu) const;

private:
    template <class Value>
    using marks = std::deque<std::pair<uint64_t, Value>>;

    marks<int64_t> d_times;
    marks<double> d_frequencies;
};

/// `pdu`, with the time and the frequency of `origin`.
pmt::pmt_t stamped_like(const pmt::pmt_t& origin, pmt::pmt_t pdu);

} // namespace gr::softfec
