// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/sim/simulator.h>

#include <boost/math/special_functions/beta.hpp>

#include <algorithm>
#include <cmath>

namespace gr::softfec::sim {
namespace {

interval clopper_pearson(double events, double trials)
{
    constexpr double tail = 0.025;
    // Boost's inverse gets slow for huge counts, where the normal limit is as good.
    if (std::min(events, trials - events) > 1e6) {
        const double half_width = 1.959964 * std::sqrt(events * (1 - events / trials));
        return {(events - half_width) / trials, (events + half_width) / trials};
    }
    using fast = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return {events <= 0 ? 0 : boost::math::ibeta_inv(events, trials - events + 1, tail, fast()),
            events >= trials
                ? 1
                : boost::math::ibeta_inv(events + 1, trials - events, 1 - tail, fast())};
}

} // namespace

interval tally::frame_error_interval() const
{
    return clopper_pearson(static_cast<double>(frame_errors), static_cast<double>(frames));
}

interval tally::bit_error_interval(size_t message_bits) const
{
    if (bit_errors == 0 || frames < 2)
        return {0, frame_error_interval().high};
    const auto count = static_cast<double>(frames);
    const auto bits = static_cast<double>(message_bits);
    const double mean = static_cast<double>(bit_errors) / count;
    const double variance =
        (static_cast<double>(squared_bit_errors) - count * mean * mean) / (count - 1);
    const double rate = mean / bits;
    const double clustering =
        rate < 1 ? std::clamp(variance / (mean * (1 - rate)), 1.0, bits) : bits;
    const double independent_bits = count * bits / clustering;
    return clopper_pearson(rate * independent_bits, independent_bits);
}

} // namespace gr::softfec::sim
