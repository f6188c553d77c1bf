// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fitted_equaliser.h"

#include <volk/volk.h>

#include <cmath>
#include <cstring>

// A fractionally spaced equaliser, by least squares on the training symbols; the receiver's DC
// offset is one more unknown. Every tap that is fitted adds noise, so the number of taps is chosen
// by an information criterion like Akaike's. The taps are ordered from the middle outwards, and one
// Cholesky factorisation of the normal equations gives the error of every length. A clean channel
// mostly gets one tap.
//
// Guards: fitted_equaliser.* and test_multipath_dc_and_phase_noise_are_mended.

namespace gr::softfec {
namespace {

/// Tuned: what a tap must gain, in nats. Akaike's price is 1. A useless tap gains 1 on average, and
/// more than this in exp(-2.5) = 8% of cases.
constexpr double price_of_a_tap = 2.5;
/// Tuned: diagonal loading at -55 dB, since the samples lack part of their band.
constexpr double loading = 3e-6;

/// Symbols kept before place 0.
constexpr int lead = (fitted_equaliser::reach + 1) / 2;

/// Symbols that stay in the cache for all taps.
constexpr size_t block = 512;

/// In samples: 0, 1, -1, 2, -2, ...
constexpr int offset_of(size_t unknown)
{
    return static_cast<int>(unknown / 2) * (unknown % 2 == 0 ? 1 : -1);
}

constexpr size_t unknown_at(int offset)
{
    return offset > 0 ? 2 * offset : 1 - 2 * offset;
}

/// The sum of a conj(b).
sample product_of(const sample* a, const sample* b, size_t count)
{
    sample sum;
    volk_32fc_x2_conjugate_dot_prod_32fc(&sum, a, b, count);
    return sum;
}

} // namespace

void fitted_equaliser::split(const sample* samples, size_t end)
{
    const size_t count = end + size_t{2} * lead;
    grow(d_phases[0], count);
    grow(d_phases[1], count);
    const sample* first = samples - ptrdiff_t{2} * lead;
    sample* even = d_phases[0].data();
    sample* odd = d_phases[1].data();
    for (size_t i = 0; i < count; ++i) {
        std::memcpy(even + i, first + 2 * i, sizeof(sample));
        std::memcpy(odd + i, first + 2 * i + 1, sizeof(sample));
    }
}

const sample* fitted_equaliser::input(size_t unknown, size_t place) const
{
    if (unknown == 0)
        return &d_dc[place];
    const int from_first = offset_of(unknown) + 2 * lead;
    return &d_phases[from_first % 2][place + from_first / 2];
}

void fitted_equaliser::correlate(size_t end)
{
    const size_t first = d_settling;
    const auto set = [&](size_t a, size_t b, precise value) {
        d_products[a][b] = value;
        d_products[b][a] = std::conj(value);
    };
    for (const size_t a : {size_t{0}, unknown_at(-reach), unknown_at(1 - reach)})
        for (size_t b = 0; b < unknowns; ++b)
            set(a, b, product_of(input(b, first), input(a, first), end - first));
    // Two taps that both move by a symbol see the same products, but for one at each end.
    for (int row = 2 - reach; row <= reach; ++row)
        for (int column = row; column <= reach; ++column) {
            const size_t a = unknown_at(row - 2);
            const size_t b = unknown_at(column - 2);
            const auto at = [&](size_t place) {
                return precise(*input(b, place) * std::conj(*input(a, place)));
            };
            set(unknown_at(row), unknown_at(column), d_products[a][b] + at(end) - at(first));
        }
}

/// Cholesky's factors give the error that remains after each further unknown.
void fitted_equaliser::solve(size_t end)
{
    const auto count = static_cast<double>(d_known.size());
    const double ridge = loading * count;
    auto& lower = d_products;
    std::array<precise, unknowns> gains{};
    double error = count;
    double least_cost = INFINITY;
    size_t used = 2;
    for (size_t row = 0; row < unknowns; ++row) {
        for (size_t column = 0; column <= row; ++column) {
            precise rest = lower[row][column];
            for (size_t i = 0; i < column; ++i)
                rest -= lower[row][i] * std::conj(lower[column][i]);
            lower[row][column] = column < row ? rest / lower[column][column].real()
                                              : std::sqrt(std::max(rest.real(), 0.0) + ridge);
        }
        precise rest = product_of(d_known.data(), input(row, d_settling), end - d_settling);
        for (size_t i = 0; i < row; ++i)
            rest -= lower[row][i] * gains[i];
        gains[row] = rest / lower[row][row].real();
        error -= std::norm(gains[row]);
        const double cost = count * std::log(std::max(error, ridge)) + price_of_a_tap * row;
        if (row > 0 && cost < least_cost) {
            least_cost = cost;
            used = row + 1;
        }
    }

    d_weights.assign(gains.begin(), gains.begin() + used);
    for (size_t row = used; row-- > 0;) {
        for (size_t i = row + 1; i < used; ++i)
            d_weights[row] -= std::conj(lower[i][row]) * d_weights[i];
        d_weights[row] /= lower[row][row].real();
    }
    d_overfit = (count + used) / (count - used); // Akaike's final prediction error
}

void fitted_equaliser::train(const sample* samples, double dc_turn, const float* known, size_t end)
{
    d_dc_turn = dc_turn;
    grow(d_dc, std::max(end + 1, block));
    phase_ramp(d_dc.size(), 0, static_cast<float>(dc_turn), d_dc.data());
    split(samples, end);
    d_known.assign(known + d_settling, known + end);
    correlate(end);
    solve(end);
}

void fitted_equaliser::apply(const sample* samples, size_t end, sample* symbols)
{
    for (size_t first = 0; first < end; first += block) {
        const size_t count = std::min(block, end - first);
        split(samples + 2 * first, count);
        std::fill_n(symbols + first, count, 0);
        for (size_t unknown = 0; unknown < d_weights.size(); ++unknown) {
            const precise turn = unknown == 0 ? std::polar(1.0, d_dc_turn * first) : 1;
            d_kernels.add_multiple(input(unknown, 0), sample(d_weights[unknown] * turn), count,
                                   symbols + first);
        }
    }
}

} // namespace gr::softfec
