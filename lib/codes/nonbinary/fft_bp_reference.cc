// SPDX-License-Identifier: GPL-3.0-or-later
// FFT-BP as the textbook has it. A check holds when its terms h s add up to zero, so one term's
// distribution is the convolution of the others'; the Walsh-Hadamard transform makes that a
// product.

#include "codes/nonbinary/engine.h"
#include "codes/nonbinary/galois_field.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::softfec::nonbinary::reference {
namespace {

using distribution = std::vector<double>;

void walsh_hadamard(distribution& values)
{
    for (size_t half = 1; half < values.size(); half *= 2)
        for (size_t start = 0; start < values.size(); start += 2 * half)
            for (size_t i = start; i < start + half; ++i) {
                const double difference = values[i] - values[i + half];
                values[i] += values[i + half];
                values[i + half] = difference;
            }
}

void multiply(distribution& product, const distribution& factor)
{
    for (size_t i = 0; i < product.size(); ++i)
        product[i] *= factor[i];
}

void normalise(distribution& values)
{
    const double scale = 1 / std::accumulate(values.begin(), values.end(), 0.0);
    for (double& value : values)
        value *= scale;
}

class fft_bp : public engine
{
public:
    fft_bp(const parity_check_matrix& matrix, bool layered)
        : d_matrix(matrix), d_field(galois_field::of_size(matrix.field_size())), d_layered(layered),
          d_edges_of(matrix.columns()), d_work(d_field.size()), d_channel(matrix.columns(), d_work),
          d_posteriors(d_channel), d_messages(matrix.entries().size(), d_work),
          d_spectra(d_messages)
    {
        for (size_t edge = 0; edge < matrix.entries().size(); ++edge)
            d_edges_of[matrix.entries()[edge].column].push_back(edge);
    }

    void start(const float* log_likelihoods) override
    {
        for (distribution& channel : d_channel) {
            const double best =
                *std::max_element(log_likelihoods, log_likelihoods + channel.size());
            for (double& value : channel)
                value = std::exp(std::max<double>(*log_likelihoods++ - best, -likelihood_range));
        }
        d_posteriors = d_channel;
        for (distribution& message : d_messages)
            std::fill(message.begin(), message.end(), 1);
    }

    void iterate() override
    {
        for (size_t row = 0; row < d_matrix.rows(); ++row) {
            read_inputs(row);
            if (d_layered)
                send_messages(row);
        }
        for (size_t row = 0; row < d_matrix.rows() && !d_layered; ++row)
            send_messages(row);
        for (size_t column = 0; column < d_matrix.columns(); ++column)
            combine(column, no_edge, d_posteriors[column]);
    }

    bool decide(uint8_t* word) const override
    {
        bool unique = true;
        for (const distribution& posterior : d_posteriors) {
            const auto best = std::max_element(posterior.begin(), posterior.end());
            unique &= std::count(posterior.begin(), posterior.end(), *best) == 1;
            *word++ = best - posterior.begin();
        }
        return unique;
    }

    void read_posterior(size_t column, float* probabilities) const override
    {
        std::copy(d_posteriors[column].begin(), d_posteriors[column].end(), probabilities);
    }

private:
    static constexpr size_t no_edge = SIZE_MAX;

    /// What the channel and the checks say of a column, without one of the checks.
    void combine(size_t column, size_t left_out, distribution& product) const
    {
        product = d_channel[column];
        for (const size_t edge : d_edges_of[column])
            if (edge != left_out) {
                multiply(product, d_messages[edge]);
                normalise(product);
            }
    }

    void read_inputs(size_t row)
    {
        for (size_t edge = d_matrix.row_start(row); edge < d_matrix.row_start(row + 1); ++edge) {
            const entry& one = d_matrix.entries()[edge];
            combine(one.column, edge, d_work);
            for (size_t value = 0; value < d_work.size(); ++value)
                d_spectra[edge][d_field.times(one.exponent)[value]] = d_work[value];
            walsh_hadamard(d_spectra[edge]);
        }
    }

    void send_messages(size_t row)
    {
        const size_t first = d_matrix.row_start(row);
        const size_t last = d_matrix.row_start(row + 1);
        for (size_t edge = first; edge < last; ++edge) {
            std::fill(d_work.begin(), d_work.end(), 1);
            for (size_t other = first; other < last; ++other)
                if (other != edge)
                    multiply(d_work, d_spectra[other]);
            walsh_hadamard(d_work);
            normalise(d_work);
            const uint8_t* term = d_field.times(d_matrix.entries()[edge].exponent);
            for (size_t value = 0; value < d_work.size(); ++value)
                d_messages[edge][value] = std::max<double>(d_work[term[value]], message_floor);
        }
    }

    const parity_check_matrix& d_matrix;
    const galois_field& d_field;
    bool d_layered;
    std::vector<std::vector<size_t>> d_edges_of;
    distribution d_work;
    std::vector<distribution> d_channel;
    std::vector<distribution> d_posteriors;
    std::vector<distribution> d_messages;
    std::vector<distribution> d_spectra;
};

} // namespace

std::unique_ptr<engine> make_fft_bp(const parity_check_matrix& matrix, bool layered)
{
    return std::make_unique<fft_bp>(matrix, layered);
}

} // namespace gr::softfec::nonbinary::reference
