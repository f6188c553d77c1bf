// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/matrix/mixed_message.h"

#include "codes/ldpc/wrapped_definition.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

using shared_rows = std::shared_ptr<const bit_rows>;

/// The result may take the place of the bits.
void multiply(const uint8_t* bits, const bit_rows& matrix, uint8_t* result)
{
    bit_row sum(matrix.size());
    for (size_t i = 0; i < matrix.size(); ++i)
        if ((bits[i] & 1) != 0)
            sum ^= matrix[i];
    for (size_t i = 0; i < matrix.size(); ++i)
        result[i] = sum.test(i) ? 1 : 0;
}

class mixing_encoder : public sized<encoder>
{
public:
    mixing_encoder(const wrapped_definition& code, shared_rows mixing)
        : sized(code), d_inner(code.inner->make_encoder()), d_mixing(std::move(mixing)),
          d_mixed(code.k)
    {
    }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (; frames > 0; --frames, messages += k(), codewords += n()) {
            multiply(messages, *d_mixing, d_mixed.data());
            d_inner->encode(d_mixed.data(), 1, codewords);
        }
    }

private:
    std::unique_ptr<encoder> d_inner;
    shared_rows d_mixing;
    std::vector<uint8_t> d_mixed;
};

class unmixing_decoder : public sized<decoder>
{
public:
    unmixing_decoder(const wrapped_definition& code, shared_rows inverse, const options& settings)
        : sized(code), d_inner(code.inner->make_decoder(settings)), d_inverse(std::move(inverse))
    {
    }

    bool has_soft_output() const override { return d_inner->has_soft_output(); }
    size_t preferred_batch() const override { return d_inner->preferred_batch(); }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        d_inner->decode(soft_bits, frames, output);
        unmix(frames, output);
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        d_inner->decode_bytes(soft_bits, frames, output);
        unmix(frames, output);
    }

private:
    void unmix(size_t frames, const decoder_output& output) const
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const decoder_output one = output.from_frame(frame, k(), n());
            multiply(one.bits, *d_inverse, one.bits);
            if (one.soft_bits)
                unmix_soft_bits(one.bits, one.soft_bits);
        }
    }

    /// As in min-sum, a sum of bits is as sure as the least sure of them.
    void unmix_soft_bits(const uint8_t* bits, float* soft_bits) const
    {
        std::vector<float> least(k(), std::numeric_limits<float>::infinity());
        for (size_t term = 0; term < k(); ++term)
            for (const uint32_t sum : places_of_ones((*d_inverse)[term]))
                least[sum] = std::min(least[sum], std::abs(soft_bits[term]));
        for (size_t i = 0; i < k(); ++i)
            soft_bits[i] = bits[i] != 0 ? least[i] : -least[i];
    }

    std::unique_ptr<decoder> d_inner;
    shared_rows d_inverse;
};

class definition : public wrapped_definition
{
public:
    definition(const code_family::definition& code, bit_rows mixing, bit_rows inverse)
        : wrapped_definition(code->name, code->k, code->n, code),
          d_mixing(std::make_shared<bit_rows>(std::move(mixing))),
          d_inverse(std::make_shared<bit_rows>(std::move(inverse)))
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return std::make_unique<mixing_encoder>(*this, d_mixing);
    }

    std::unique_ptr<decoder> make_decoder(const options& settings) const override
    {
        return std::make_unique<unmixing_decoder>(*this, d_inverse, settings);
    }

    std::string identity() const override
    {
        std::string text = inner->identity();
        for (const bit_row& row : *d_mixing) {
            for (size_t i = 0; i < row.size(); ++i)
                text += row.test(i) ? '1' : '0';
            text += '\n';
        }
        return text;
    }

    std::vector<fact> facts() const override { return {{"systematic", "no"}}; }

private:
    shared_rows d_mixing;
    shared_rows d_inverse;
};

} // namespace

std::vector<uint32_t> places_of_ones(const bit_row& row)
{
    std::vector<uint32_t> places;
    for (size_t place = row.find_first(); place != bit_row::npos; place = row.find_next(place))
        places.push_back(place);
    return places;
}

code_family::definition with_mixed_message(const code_family::definition& inner, bit_rows mixing,
                                           bit_rows inverse)
{
    return std::make_shared<definition>(inner, std::move(mixing), std::move(inverse));
}

} // namespace gr::softfec::ldpc
