// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/nonbinary/decoder.h>

namespace gr::softfec::nonbinary {

/// The least probability in a check's message: the rounding error of a transform in floats.
constexpr float message_floor = 1e-7F;

/// How far below its best value, in nats, a symbol's channel likelihood may lie.
constexpr float likelihood_range = 55;

/// Belief propagation on one frame.
class engine
{
public:
    virtual ~engine() = default;

    /// Takes q finite log-likelihoods for each column.
    virtual void start(const float* log_likelihoods) = 0;

    virtual void iterate() = 0;

    /// Writes each column's likeliest value. False if a column has several.
    virtual bool decide(uint8_t* word) const = 0;

    /// Writes the q probabilities of a column, times some factor.
    virtual void read_posterior(size_t column, float* probabilities) const = 0;
};

/// An engine refers to its matrix.
std::unique_ptr<engine> make_engine(const parity_check_matrix& matrix,
                                    ldpc::update_schedule schedule, instruction_set simd);

namespace reference {
std::unique_ptr<engine> make_fft_bp(const parity_check_matrix& matrix, bool layered);
}

} // namespace gr::softfec::nonbinary
