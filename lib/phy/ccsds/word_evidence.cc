// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/word_evidence.h"

#include <algorithm>
#include <cmath>
#include <numeric>

// A sequential probability ratio test. The level and the noise are fitted to the word. That makes
// each symbol a log-likelihood ratio L, and ln 2 - ln(1 + exp(-L)) is then the evidence, in nats,
// that the word's symbol was sent and not a random one. Its mean is the capacity of the channel. If
// the word is true, a running sum of it falls below -t with a probability of at most exp(-t), at
// any signal-to-noise ratio (Ville's inequality). Page's CUSUM finds a run that is inverted.
//
// Guards: word_evidence.* and test_ccsds_trust.py.

namespace gr::softfec::ccsds {
namespace {

/// Derived: a true edge fails at most once in exp(6) = 400 times. It is tested only where a marker
/// is missing.
constexpr float least_evidence = -6;
// Tuned: silence says nothing against a word, so it has a test of its own. A faded byte that still
// speaks for the word passes it.
constexpr float least_presence = -8;
constexpr float faint_evidence = 2;

// Tuned: no symbol is trusted further, and no signal is taken to be cleaner.
constexpr float largest_ratio = 12;
constexpr float best_snr = 16;

/// Tuned: long enough to show its sign at the threshold of the weakest code, turbo 1/6.
constexpr int64_t piece_bytes = 16;

struct signal_fit {
    float level;
    float variance;
    float most_ratio;
};

/// A discriminator's clicks and bursts of interference turn more symbols over than Gaussian noise
/// does. Their share limits what any one symbol can say.
float most_ratio_of(const float* products, size_t count, size_t piece, double level,
                    double variance, double symbols)
{
    double overturned = 0;
    for (const float* first = products; first < products + count; first += piece) {
        const float* end = std::min(first + piece, products + count);
        const double sign = std::copysign(1.0, std::accumulate(first, end, 0.0));
        overturned += std::count_if(first, end, [&](float x) { return sign * x < -level / 2; });
    }
    // Those beyond half the level, less what noise explains and two deviations of that.
    const double by_noise = symbols * std::erfc(1.5 * level / std::sqrt(2 * variance)) / 2;
    const double clicks = overturned - by_noise - 2 * std::sqrt(by_noise);
    return clicks > 0 ? std::min<float>(std::log(symbols / clicks), largest_ratio) : largest_ratio;
}

/// Each piece counts with its own sign, so that a slip of the carrier does not spoil the fit.
signal_fit fitted(const float* products, const uint8_t* is_sent, size_t count, size_t piece)
{
    double along = 0;
    double energy = 0;
    double symbols = 1e-9;
    for (size_t first = 0; first < count; first += piece) {
        double sum = 0;
        for (size_t i = first; i < std::min(first + piece, count); ++i) {
            sum += products[i];
            energy += 1.0 * products[i] * products[i];
            symbols += is_sent[i];
        }
        along += std::abs(sum);
    }
    const double level = along / symbols;
    const double variance =
        std::max({energy / symbols - level * level, level * level / best_snr, 1e-36});
    return {static_cast<float>(level), static_cast<float>(variance),
            most_ratio_of(products, count, piece, level, variance, symbols)};
}

} // namespace

word_evidence::word_evidence(const std::vector<float>& products,
                             const std::vector<uint8_t>& is_sent, size_t symbols_a_byte,
                             stretch word)
    : d_bytes(2 * (products.size() / symbols_a_byte))
{
    const size_t first = word.from * symbols_a_byte;
    const auto [level, variance, most_ratio] =
        fitted(&products[first], &is_sent[first], (word.to - word.from) * symbols_a_byte,
               piece_bytes * symbols_a_byte);
    const float gain = level / variance;
    for (size_t i = 0; i < d_bytes.size() / 2 * symbols_a_byte; ++i) {
        if (is_sent[i] == 0)
            continue;
        const float ratio = std::clamp(2 * gain * products[i], -most_ratio, most_ratio);
        const float evidence = std::log(2 / (1 + std::exp(-ratio)));
        byte_evidence* both = &d_bytes[2 * (i / symbols_a_byte)];
        both[0].against_other += evidence;
        both[1].against_other += evidence - ratio;
        both[0].against_silence += gain * (products[i] - level / 2);
        both[1].against_silence += gain * (-products[i] - level / 2);
    }
}

bool word_evidence::begins_as_expected(stretch part, bool inverted) const
{
    byte_evidence sum;
    for (int64_t byte = part.from; byte != part.to; byte += part.from < part.to ? 1 : -1) {
        sum.against_other += at(byte, inverted).against_other;
        sum.against_silence += at(byte, inverted).against_silence;
        if (sum.against_other < least_evidence ||
            (sum.against_silence < least_presence && sum.against_other < faint_evidence))
            return false;
    }
    return true;
}

word_evidence::run word_evidence::best_beginning(stretch part, bool inverted) const
{
    run best;
    run so_far;
    for (int64_t byte = part.from; byte != part.to; byte += part.from < part.to ? 1 : -1) {
        so_far = {so_far.bytes + 1, so_far.nats + at(byte, inverted).against_other};
        best = so_far.nats > best.nats ? so_far : best;
    }
    return best;
}

float word_evidence::best_inverted_run(stretch part) const
{
    float best = 0;
    float sum = 0;
    for (int64_t byte = part.from; byte < part.to; ++byte) {
        sum = std::max(sum + at(byte, true).against_other, 0.0F);
        best = std::max(best, sum);
    }
    return best;
}

float word_evidence::unheard_share(stretch part) const
{
    int64_t unheard = 0;
    for (int64_t first = part.from; first < part.to; first += piece_bytes) {
        const stretch piece{first, std::min(first + piece_bytes, part.to)};
        const run upright = best_beginning(piece, false);
        const run inverted = best_beginning(piece, true);
        const run& heard = upright.nats > inverted.nats ? upright : inverted;
        unheard += piece.to - piece.from - (heard.nats > faint_evidence ? heard.bytes : 0);
    }
    return static_cast<float>(unheard) / static_cast<float>(part.to - part.from);
}

} // namespace gr::softfec::ccsds
