// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <complex>
#include <type_traits>
#include <vector>

namespace gr::softfec {

/// Solves A x = b for a positive definite band matrix, real or complex, as A = L D L^H.
///
/// Where A is the inverse covariance of a Gaussian, `inverse_diagonal` gives the variances. It uses
/// Takahashi's recursion, which stays within the band. Each step costs size * band^2.
template <class Value>
class banded_solver
{
public:
    /// Makes A zero. `band` counts the diagonals below the main one.
    void reset(size_t size, size_t band)
    {
        d_size = size;
        d_width = band + 1;
        d_lower.assign(size * d_width, 0);
    }

    /// The entry of a row that lies so far to the left of the diagonal.
    Value& at(size_t row, size_t left) { return d_lower[row * d_width + left]; }

    void factorise()
    {
        d_inverse_pivots.resize(d_size);
        d_scaled.resize(d_width);
        for (size_t row = 0; row < d_size; ++row) {
            const size_t reach = std::min(row, d_width - 1);
            Value* own = &at(row, 0);
            double pivot = std::real(own[0]);
            for (size_t left = reach; left > 0; --left) {
                const Value* other = &at(row - left, 0);
                Value rest = own[left];
                for (size_t far = reach; far > left; --far)
                    rest -= d_scaled[far] * conjugate(other[far - left]);
                d_scaled[left] = rest;
                own[left] = rest * d_inverse_pivots[row - left];
                pivot -= std::real(rest * conjugate(own[left]));
            }
            // Rounding must not leave a pivot at or below zero.
            d_inverse_pivots[row] = 1 / std::max({pivot, 1e-14 * std::real(own[0]), 1e-100});
        }
    }

    /// Turns b into x.
    void solve(std::complex<double>* values)
    {
        for (size_t row = 0; row < d_size; ++row)
            for (size_t left = std::min(row, d_width - 1); left > 0; --left)
                values[row] -= at(row, left) * values[row - left];
        for (size_t row = d_size; row-- > 0;) {
            std::complex<double> rest = values[row] * d_inverse_pivots[row];
            for (size_t down = std::min(d_size - 1 - row, d_width - 1); down > 0; --down)
                rest -= conjugate(at(row + down, down)) * values[row + down];
            values[row] = rest;
        }
    }

    /// It uses the factors up.
    void inverse_diagonal(double* variances)
    {
        for (size_t column = d_size; column-- > 0;) {
            const size_t reach = std::min(d_size - 1 - column, d_width - 1);
            for (size_t down = 1; down <= reach; ++down)
                d_scaled[down] = at(column + down, down);
            double variance = d_inverse_pivots[column];
            for (size_t down = 1; down <= reach; ++down) {
                Value sum = 0;
                for (size_t other = 1; other <= down; ++other)
                    sum -= at(column + down, down - other) * d_scaled[other];
                for (size_t other = down + 1; other <= reach; ++other)
                    sum -= conjugate(at(column + other, other - down)) * d_scaled[other];
                at(column + down, down) = sum;
                variance -= std::real(conjugate(d_scaled[down]) * sum);
            }
            at(column, 0) = variances[column] = variance;
        }
    }

private:
    static Value conjugate(Value value)
    {
        if constexpr (std::is_floating_point_v<Value>)
            return value;
        else
            return std::conj(value);
    }

    size_t d_size = 0;
    size_t d_width = 1;
    std::vector<Value> d_lower;
    std::vector<double> d_inverse_pivots;
    std::vector<Value> d_scaled;
};

} // namespace gr::softfec
