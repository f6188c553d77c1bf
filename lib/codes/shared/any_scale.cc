// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/any_scale.h"

#include "codes/shared/information_scaler.h"
#include "codes/shared/soft_bits.h"
#include "codes/shared/wrapping_decoder.h"

#include <utility>

namespace gr::softfec {
namespace {

// These are gains to the threshold, tuned on the built-in GF(q) codes. Within the first two, a
// second try wins nothing. Beyond the third, no frame decodes as it is.
constexpr float least_fitting_gain = 0.75F;
constexpr float most_fitting_gain = 1.25F;
constexpr float hopeless_gain = 2;

class any_scale_decoder : public wrapping_decoder
{
public:
    any_scale_decoder(std::unique_ptr<decoder> inner, instruction_set set)
        : wrapping_decoder(std::move(inner)),
          d_scaler(k(), n(), information_scaler::threshold::near, set), d_bytes(n()), d_scaled(n())
    {
    }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        d_status.resize(frames);
        decoder_output all = output;
        all.status = output.status ? output.status : d_status.data();
        for (size_t first = 0; first < frames; first += preferred_batch())
            decode_batch(soft_bits + first * n(), std::min(preferred_batch(), frames - first),
                         all.from_frame(first, k(), n()));
    }

private:
    float gain_of(const float* soft_bits)
    {
        return d_scaler.quantise(soft_bits, 1, 1, d_bytes.data());
    }

    /// Most frames have too many large values to be hopeless, which is quicker to see.
    float first_gain_of(const float* soft_bits)
    {
        const size_t large = std::count_if(soft_bits, soft_bits + n(),
                                           [](float x) { return std::abs(x) > hopeless_gain; });
        const float gain = 2 * large > n() ? 1 : gain_of(soft_bits);
        return gain > hopeless_gain ? gain : 1;
    }

    void decode_batch(const float* soft_bits, size_t frames, const decoder_output& output)
    {
        d_gains.clear();
        for (size_t frame = 0; frame < frames; ++frame)
            d_gains.push_back(first_gain_of(soft_bits + frame * n()));
        if (std::all_of(d_gains.begin(), d_gains.end(), [](float gain) { return gain == 1; }))
            plain().decode(soft_bits, frames, output);
        else
            decode_scaled(soft_bits, d_gains, output);
        for (size_t frame = 0; frame < frames; ++frame) {
            if (output.status[frame].checks_hold)
                continue;
            const float* given = soft_bits + frame * n();
            const decoder_output own = output.from_frame(frame, k(), n());
            if (d_gains[frame] != 1)
                decode_scaled(given, {1}, own);
            else if (const float gain = gain_of(given);
                     gain < least_fitting_gain || gain > most_fitting_gain)
                try_scaled(given, gain, own);
        }
    }

    /// Writes only a result whose checks hold.
    void try_scaled(const float* soft_bits, float gain, const decoder_output& output)
    {
        std::vector<uint8_t> bits(k());
        std::vector<float> message(output.soft_bits ? k() : 0);
        std::vector<float> codeword(output.soft_codeword ? n() : 0);
        decode_status status;
        decode_scaled(soft_bits, {gain},
                      {bits.data(), &status, output.soft_bits ? message.data() : nullptr,
                       output.soft_codeword ? codeword.data() : nullptr});
        if (!status.checks_hold)
            return;
        *output.status = status;
        std::copy(bits.begin(), bits.end(), output.bits);
        std::copy(message.begin(), message.end(), output.soft_bits);
        std::copy(codeword.begin(), codeword.end(), output.soft_codeword);
    }

    /// The soft output keeps the scale of the input.
    void decode_scaled(const float* soft_bits, const std::vector<float>& gains,
                       const decoder_output& output)
    {
        const auto scale = [&](const float* from, size_t size, bool back, float* to) {
            for (size_t frame = 0; to && frame < gains.size(); ++frame) {
                const float gain = back ? 1 / gains[frame] : gains[frame];
                for (size_t i = frame * size; i < (frame + 1) * size; ++i)
                    to[i] = limited(gain * from[i], FLT_MAX);
            }
        };
        d_scaled.resize(gains.size() * n());
        scale(soft_bits, n(), false, d_scaled.data());
        plain().decode(d_scaled.data(), gains.size(), output);
        scale(output.soft_bits, k(), true, output.soft_bits);
        scale(output.soft_codeword, n(), true, output.soft_codeword);
    }

    information_scaler d_scaler;
    std::vector<int8_t> d_bytes;
    std::vector<float> d_scaled;
    std::vector<float> d_gains;
    std::vector<decode_status> d_status;
};

} // namespace

std::unique_ptr<decoder> with_any_scale(std::unique_ptr<decoder> plain, instruction_set set)
{
    return std::make_unique<any_scale_decoder>(std::move(plain), set);
}

} // namespace gr::softfec
