// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/decoder.h>

#include "base/reject.h"
#include "codes/nonbinary/engine.h"
#include "codes/nonbinary/ordered_statistics.h"
#include "codes/nonbinary/parity_solver.h"
#include "codes/nonbinary/settings.h"
#include "codes/shared/soft_bits.h"

#include <optional>

namespace gr::softfec::nonbinary {
namespace {

/// 256 MB of messages.
constexpr size_t max_message_values = size_t{1} << 26;

/// Ordered-statistics decoding runs on the channel's order of the bits, and on that after each of
/// these iterations. Late iterations are sure of their mistakes.
constexpr int ordering_iterations = 2;

/// The log-likelihood of a value is the sum of the soft bits of its ones.
void sum_soft_bits(const float* soft_bits, size_t bits, float* log_likelihoods)
{
    log_likelihoods[0] = 0;
    for (size_t bit = 0, known = 1; bit < bits; ++bit, known *= 2) {
        const float soft_bit = limited(soft_bits[bit], likelihood_range);
        for (size_t value = 0; value < known; ++value)
            log_likelihoods[known + value] = log_likelihoods[value] + soft_bit;
    }
}

/// Finite, with the best at zero. A symbol with a NaN is erased.
void limit_symbol(const float* given, size_t size, float* log_likelihoods)
{
    constexpr float range = 1e4;
    float best = -FLT_MAX;
    int erased = 0;
#pragma omp simd reduction(max : best) reduction(| : erased)
    for (size_t value = 0; value < size; ++value) {
        best = given[value] > best ? given[value] : best;
        erased |= static_cast<int>(std::isnan(given[value]));
    }
    for (size_t value = 0; value < size; ++value)
        log_likelihoods[value] = erased != 0 ? 0 : limited(given[value] - best, range);
}

/// Sums the probabilities of each bit's two values, and spoils them.
void to_soft_bits(float* probabilities, size_t bits, float* soft_bits)
{
    for (size_t bit = bits; bit-- > 0;) {
        const size_t half = size_t{1} << bit;
        float zero = FLT_MIN;
        float one = FLT_MIN;
#pragma omp simd reduction(+ : zero, one)
        for (size_t value = 0; value < half; ++value) {
            zero += probabilities[value];
            one += probabilities[half + value];
            probabilities[value] += probabilities[half + value];
        }
        soft_bits[bit] = std::log(one) - std::log(zero);
    }
}

class belief_decoder : public decoder
{
public:
    belief_decoder(const code& code, const decoder_settings& settings)
        : d_code(code), d_settings(settings), d_bits(code.matrix().symbol_bits()),
          d_engine(make_engine(d_code.matrix(), settings.schedule, settings.simd)),
          d_word(code.matrix().columns()), d_log_likelihoods(d_word.size() << d_bits),
          d_posterior(code.matrix().field_size()), d_soft_word(code.n())
    {
        if (settings.osd_order > 0)
            d_search.emplace(code, settings.osd_order);
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return takes_bits() ? d_code.n() : d_log_likelihoods.size(); }

    bool has_soft_output() const override { return true; }
    bool has_soft_codeword() const override { return takes_bits(); }

    void decode(const float* received, size_t frames, const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            load(received + frame * n());
            const decode_status status = propagate();
            if (!status.checks_hold && d_search)
                search();
            write(status, output.from_frame(frame, k(), n()));
        }
    }

    void decode_bytes(const soft_bytes& received, size_t frames,
                      const decoder_output& output) override
    {
        if (!takes_bits())
            reject("with input=symbols, the decoder takes floats, not soft bytes");
        decode_as_floats(*this, received, frames, output);
    }

private:
    bool takes_bits() const { return d_settings.input == input_kind::bits; }

    void load(const float* received)
    {
        for (size_t column = 0; column < d_word.size(); ++column) {
            float* symbol = &d_log_likelihoods[column << d_bits];
            if (takes_bits())
                sum_soft_bits(received + column * d_bits, d_bits, symbol);
            else
                limit_symbol(received + (column << d_bits), d_posterior.size(), symbol);
        }
    }

    decode_status propagate()
    {
        d_engine->start(d_log_likelihoods.data());
        decode_status status;
        while (!status.checks_hold && status.iterations < d_settings.max_iterations) {
            d_engine->iterate();
            ++status.iterations;
            status.checks_hold =
                d_engine->decide(d_word.data()) && d_code.solver().is_codeword(d_word.data());
        }
        return status;
    }

    /// Starting again costs a failed frame little, and the others nothing.
    void search()
    {
        d_engine->start(d_log_likelihoods.data());
        for (int iteration = 0; iteration <= ordering_iterations; ++iteration) {
            if (iteration > 0)
                d_engine->iterate();
            read_soft_word();
            d_search->improve(d_soft_word.data(), d_log_likelihoods.data(), iteration > 0,
                              d_word.data());
        }
    }

    void read_soft_word()
    {
        for (size_t column = 0; column < d_word.size(); ++column) {
            d_engine->read_posterior(column, d_posterior.data());
            to_soft_bits(d_posterior.data(), d_bits, &d_soft_word[column * d_bits]);
        }
    }

    void write(decode_status status, decoder_output output)
    {
        if (output.status)
            *output.status = status;
        for (const uint32_t column : d_code.message_columns())
            for (size_t bit = 0; bit < d_bits; ++bit)
                *output.bits++ = d_word[column] >> bit & 1;
        if (!output.soft_bits && !output.soft_codeword)
            return;

        read_soft_word();
        if (!status.checks_hold && d_search)
            for (size_t i = 0; i < d_soft_word.size(); ++i)
                d_soft_word[i] =
                    std::copysign(d_soft_word[i], (d_word[i / d_bits] >> i % d_bits & 1) - 0.5F);
        if (output.soft_bits)
            for (const uint32_t column : d_code.message_columns())
                output.soft_bits =
                    std::copy_n(&d_soft_word[column * d_bits], d_bits, output.soft_bits);
        if (output.soft_codeword && takes_bits())
            std::copy(d_soft_word.begin(), d_soft_word.end(), output.soft_codeword);
    }

    code d_code;
    decoder_settings d_settings;
    size_t d_bits;
    std::unique_ptr<engine> d_engine;
    std::optional<ordered_statistics> d_search;
    std::vector<uint8_t> d_word;
    std::vector<float> d_log_likelihoods;
    std::vector<float> d_posterior;
    std::vector<float> d_soft_word;
};

} // namespace

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    decoder_table().check(settings);
    const parity_check_matrix& matrix = code.matrix();
    const size_t most_entries = max_message_values / matrix.field_size();
    if (std::max(matrix.entries().size(), matrix.columns()) > most_entries)
        reject("to be decoded, a matrix over GF(", matrix.field_size(), ") may have ", most_entries,
               " entries or columns, and ", code.name(), " has more");
    return std::make_unique<belief_decoder>(code, settings);
}

} // namespace gr::softfec::nonbinary
