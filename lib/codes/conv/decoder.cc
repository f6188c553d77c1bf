// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/conv/decoder.h>

#include "base/reject.h"
#include "codes/conv/any_length_decoder.h"
#include "codes/conv/settings.h"
#include "codes/conv/sum_product.h"
#include "codes/conv/trellis.h"

#include <algorithm>

namespace gr::softfec::conv {
namespace {

bool is_certain(float soft_bit)
{
    return std::abs(soft_bit) >= 1e30F;
}

bool any_certain(const float* soft_bits, size_t count)
{
    // Four parts at once, so that the vector loop does not wait for its own result.
    const size_t part = count / 4;
    const auto mask = [&](size_t i) { return is_certain(soft_bits[i]) ? ~0U : 0; };
    uint32_t certain = 0;
    for (size_t i = 0; i < part; ++i)
        certain |= (mask(i) | mask(part + i)) | (mask(2 * part + i) | mask(3 * part + i));
    return certain != 0 || std::any_of(soft_bits + 4 * part, soft_bits + count, is_certain);
}

/// Undoes the inversion of outputs, for a decoder that knows none.
class uninverting_decoder : public any_length_decoder
{
public:
    uninverting_decoder(std::unique_ptr<any_length_decoder> plain, const general_code& code)
        : d_plain(std::move(plain)), d_sizes(code.sizes)
    {
        for (size_t place = 0; place < d_sizes.pattern.size(); ++place)
            if (d_sizes.pattern[place] == '1')
                d_signs.push_back((code.inverted >> place % d_sizes.outputs & 1) != 0 ? -1 : 1);
    }

    decode_status decode(const float* soft_bits, size_t k, const decoder_output& output) override
    {
        d_received.assign(soft_bits, soft_bits + d_sizes.n_for(k));
        invert(d_received.data());
        const decode_status status = d_plain->decode(d_received.data(), k, output);
        if (output.soft_codeword)
            invert(output.soft_codeword);
        return status;
    }

private:
    void invert(float* soft_bits) const
    {
        for (size_t i = 0; i < d_received.size(); ++i)
            soft_bits[i] *= d_signs[i % d_signs.size()];
    }

    std::unique_ptr<any_length_decoder> d_plain;
    frame_sizes d_sizes;
    std::vector<float> d_signs;
    std::vector<float> d_received;
};

std::unique_ptr<any_length_decoder> make_soft_decoder(const general_code& code,
                                                      const decoder_settings& settings)
{
    if (!is_terminated_pair(code))
        reject("only Viterbi decodes ", code.name,
               ": the other decoders need two generators, a zero tail, and a pattern of up to ",
               max_short_pattern, " digits");
    if (settings.rule == decoding_rule::sum_product)
        return make_sum_product(code, plan_for(code, settings), settings.max_iterations,
                                settings.simd);
    if (!has_usual_trellis(code))
        reject("bcjr and max-log need generators of degree 6 (a constraint length of 7) that both "
               "tap both ends, and ",
               code.name, " has others; try the rule ",
               code.memory <= max_trellis_memory ? "viterbi or " : "", "sum-product");
    return make_bcjr(code, settings.rule == decoding_rule::bcjr, settings.simd);
}

class frame_by_frame : public decoder, elastic_coder
{
public:
    frame_by_frame(general_code code, decoder_settings settings, bool elastic)
        : d_code(std::move(code)), d_settings(std::move(settings)),
          d_decoder(make_any_length_decoder(d_code, d_settings)), d_elastic(elastic),
          d_longest(d_code.k), d_n(d_code.sizes.n_for(d_code.k))
    {
    }

    std::string name() const override { return d_code.name; }
    size_t k() const override { return d_code.k; }
    size_t n() const override { return d_n; }
    bool has_soft_output() const override { return d_settings.rule != decoding_rule::viterbi; }
    elastic_coder* elastic() override { return d_elastic ? this : nullptr; }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const float* in = soft_bits + frame * n();
            const decode_status status =
                d_decoder->decode(in, k(), output.from_frame(frame, k(), n()));
            if (output.status)
                output.status[frame] = {status.iterations,
                                        status.checks_hold &&
                                            !overrules_certainty(in, output.bits + frame * k())};
        }
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const auto status = d_decoder->decode_bytes(soft_bits + frame * n(), k(),
                                                        output.from_frame(frame, k(), n()));
            if (!status)
                return decode_as_floats(*this, soft_bits, frames, output);
            if (output.status)
                output.status[frame] = *status;
        }
    }

private:
    const frame_sizes& sizes() const override { return d_code.sizes; }
    bool is_stream() const override { return d_code.mode == frame_mode::stream; }
    void restart_stream() override { d_decoder->restart_stream(); }
    endless_decoder* endless() override { return d_decoder->endless(); }

    void set_length(size_t k) override
    {
        // Viterbi's memory grows by itself.
        if (k > d_longest && d_settings.rule != decoding_rule::viterbi) {
            general_code longer = d_code;
            longer.k = std::max(k, std::min(2 * d_longest, code::max_k));
            d_decoder = make_any_length_decoder(longer, d_settings);
            d_longest = longer.k;
        }
        d_code.k = k;
        d_n = d_code.sizes.n_for(k);
    }

    /// Some codeword is always the likeliest, even for saturated input that fits none.
    bool overrules_certainty(const float* soft_bits, const uint8_t* message)
    {
        if (is_stream() || !any_certain(soft_bits, n()))
            return false;
        d_word.resize(n());
        if (!d_encoder || d_encoder->k() != k())
            d_encoder = make_encoder(d_code, false);
        d_encoder->encode(message, 1, d_word.data());
        return !std::equal(d_word.begin(), d_word.end(), soft_bits,
                           [&](uint8_t bit, float soft_bit) {
                               return !is_certain(soft_bit) || (soft_bit > 0) == (bit != 0);
                           });
    }

    std::unique_ptr<encoder> d_encoder;
    std::vector<uint8_t> d_word;
    general_code d_code;
    decoder_settings d_settings;
    std::unique_ptr<any_length_decoder> d_decoder;
    bool d_elastic;
    size_t d_longest; ///< the k that d_decoder was made for
    size_t d_n;
};

} // namespace

std::unique_ptr<any_length_decoder> make_any_length_decoder(const general_code& code,
                                                            const decoder_settings& settings)
{
    decoder_table().check(settings);
    if (settings.rule != decoding_rule::sum_product &&
        (settings.method != sum_product_method::automatic || !settings.checks.empty()))
        reject("a method and checks belong to the sum-product decoder");
    if (settings.rule == decoding_rule::viterbi)
        return has_usual_trellis(code) && code.inverted == 0
                   ? make_viterbi(code, settings.simd)
                   : make_general_viterbi(code, settings.simd);
    auto plain = make_soft_decoder(code, settings);
    return code.inverted == 0 ? std::move(plain)
                              : std::make_unique<uninverting_decoder>(std::move(plain), code);
}

std::unique_ptr<decoder> make_decoder(const general_code& code, const decoder_settings& settings,
                                      bool elastic)
{
    return std::make_unique<frame_by_frame>(code, settings, elastic);
}

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    const general_code general = generalised(code);
    if (settings.rule == decoding_rule::viterbi && !has_usual_trellis(general))
        reject("the Viterbi of conv_decoder needs generators of degree 6 that both tap both ends, "
               "and ",
               general.name, " has others; that of the generic decoders takes degrees from 2 to ",
               max_trellis_memory);
    return make_decoder(general, settings, false);
}

} // namespace gr::softfec::conv
