// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/retry/retrier.h"

#include "phy/wlan/format/scrambler.h"

namespace gr::softfec::wlan {
namespace {

// Guards: test_the_retry_gains_frames_on_the_captures and
// test_retries_stop_when_their_credit_is_spent_and_resume_after_a_rest.

// Tuned: the passes end after so many, or when the entropy that is left in the decoder's output
// falls by less than 3%, or is gone.
constexpr int most_passes = 6;
constexpr double least_progress = 0.97;
constexpr double no_doubt = 1e-6;
/// Tuned: a retry gains a decibel or two at most, so the mutual information of the soft bits may be
/// only so far below the code's rate.
constexpr double most_shortfall = 0.1;
/// Derived: a pass over a coded bit costs one credit, or about 30 ns, and that over a tone two. So
/// this is a third of a core.
constexpr double credit_per_second = 1e7;
/// Tuned: how much of it can be saved up.
constexpr double seconds_of_credit = 1;

bool is_near(const field& data, const float* soft_bits)
{
    return information_in(soft_bits, data.coded_bits()) >
           1.0 * data.rate.numerator / data.rate.denominator - most_shortfall;
}

} // namespace

retrier::retrier(const receiver_settings& settings, field_decoder& fields,
                 channel_smoothers& smoothers, field_demapper& demapper)
    : d_fields(fields), d_refiner(smoothers, demapper),
      d_credit_per_sample(settings.effort * credit_per_second / (1e6 * settings.bandwidth_mhz)),
      d_most_credit(settings.effort * credit_per_second * seconds_of_credit),
      d_credit(d_most_credit)
{
}

void retrier::retry(const packet& damaged, byte_string& psdu, psdu_contents& contents)
{
    const auto& [start, mode, data, reading] = damaged;
    d_credit =
        std::min(d_credit + d_credit_per_sample * static_cast<double>(start - d_credited_until),
                 d_most_credit);
    d_credited_until = start;
    const float* soft_bits = reading.soft_bits.data();
    if (d_credit <= 0 || !is_near(data, soft_bits))
        return;
    const auto price = static_cast<double>(
        data.coded_bits() + 2 * data.symbols * reading.channels.front().gains.size());

    grow(d_posterior, data.coded_bits());
    d_refiner.begin(data, reading);
    d_fields.decode(data, soft_bits, d_posterior.data());
    d_credit -= price / 2;
    double doubt = 1;
    for (int pass = 0; pass < most_passes && contents.damaged; ++pass) {
        d_refiner.refine(d_posterior.data());
        d_credit -= price;
        if (!is_near(data, soft_bits) && !contents.has_good_frame())
            return;
        descramble(d_fields.decode(data, soft_bits, d_posterior.data()), data.psdu_bytes(), d_psdu);
        keep_good_subframes(psdu, contents, d_psdu);
        psdu.swap(d_psdu);
        contents = contents_of(psdu, mode);
        const double left = 1 - information_in(d_posterior.data(), data.coded_bits());
        if (left > least_progress * doubt || left < no_doubt)
            return;
        doubt = left;
    }
}

} // namespace gr::softfec::wlan
