// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/two_rule_decoder.h"

#include "codes/shared/wrapping_decoder.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace gr::softfec::ldpc {
namespace {

/// A frame's first values tell, since a wrong guess costs only time. Zeros are erasures.
template <class SoftBits>
bool looks_hard(const SoftBits& soft_bits, size_t n)
{
    constexpr size_t looked_at = 32;
    float size = 0;
    for (size_t i = 0; i < std::min(n, looked_at); ++i) {
        const float next = std::abs(static_cast<float>(soft_bits[i]));
        if (next > 0 && size > 0 && next != size)
            return false;
        size = next > 0 ? next : size;
    }
    return size > 0;
}

template <class Item>
void copy_frame(const std::vector<Item>& from, size_t index, Item* to, size_t frame, size_t size)
{
    if (to)
        std::copy_n(&from[index * size], size, to + frame * size);
}

class two_rule_decoder : public wrapping_decoder
{
public:
    two_rule_decoder(std::unique_ptr<decoder> fast,
                     std::function<std::unique_ptr<decoder>()> make_robust,
                     std::unique_ptr<input_test> test)
        : wrapping_decoder(std::move(fast)), d_make_robust(std::move(make_robust)),
          d_test(std::move(test))
    {
    }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        decode_frames(soft_bits, frames, output);
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        decode_frames(soft_bits, frames, output);
    }

private:
    decoder& robust()
    {
        if (!d_robust)
            d_robust = d_make_robust();
        return *d_robust;
    }

    template <class SoftBits>
    void decode_frames(SoftBits soft_bits, size_t frames, decoder_output output)
    {
        const size_t length = n();
        size_t hard = 0;
        while (hard < frames && looks_hard(soft_bits + hard * length, length))
            ++hard;
        if (hard == frames && frames > 0)
            return decode_either(robust(), soft_bits, frames, output);

        d_status.resize(output.status ? 0 : frames);
        output.status = output.status ? output.status : d_status.data();
        decode_either(plain(), soft_bits, frames, output);
        for (size_t frame = 0; frame < frames; ++frame) {
            const SoftBits one = soft_bits + frame * length;
            if (looks_hard(one, length) ||
                (!output.status[frame].checks_hold && !d_test->suits(one)))
                d_chosen.push_back(frame);
            if (!d_chosen.empty() && (d_chosen.size() == preferred_batch() || frame + 1 == frames))
                decode_chosen(soft_bits, output);
        }
    }

    const float* gathered(const float* soft_bits)
    {
        d_floats.clear();
        for (const size_t frame : d_chosen)
            d_floats.insert(d_floats.end(), soft_bits + frame * n(), soft_bits + (frame + 1) * n());
        return d_floats.data();
    }

    soft_bytes gathered(soft_bytes soft_bits)
    {
        d_bytes.clear();
        for (const size_t frame : d_chosen)
            d_bytes.insert(d_bytes.end(), soft_bits.data + frame * n(),
                           soft_bits.data + (frame + 1) * n());
        soft_bits.data = d_bytes.data();
        return soft_bits;
    }

    /// In one call, since a kernel may have a frame in each lane.
    template <class SoftBits>
    void decode_chosen(SoftBits soft_bits, const decoder_output& output)
    {
        const size_t count = d_chosen.size();
        std::vector<uint8_t> bits(count * k());
        std::vector<decode_status> status(count);
        std::vector<float> message(output.soft_bits ? count * k() : 0);
        std::vector<float> codeword(output.soft_codeword ? count * n() : 0);
        decode_either(robust(), gathered(soft_bits), count,
                      {bits.data(), status.data(), output.soft_bits ? message.data() : nullptr,
                       output.soft_codeword ? codeword.data() : nullptr});
        for (size_t i = 0; i < count; ++i) {
            copy_frame(bits, i, output.bits, d_chosen[i], k());
            copy_frame(status, i, output.status, d_chosen[i], 1);
            copy_frame(message, i, output.soft_bits, d_chosen[i], k());
            copy_frame(codeword, i, output.soft_codeword, d_chosen[i], n());
        }
        d_chosen.clear();
    }

    std::function<std::unique_ptr<decoder>()> d_make_robust;
    std::unique_ptr<decoder> d_robust; ///< made when it is first needed
    std::unique_ptr<input_test> d_test;
    std::vector<decode_status> d_status;
    std::vector<size_t> d_chosen; ///< frames that wait for the robust rule
    std::vector<float> d_floats;
    std::vector<uint8_t> d_bytes;
};

} // namespace

std::unique_ptr<decoder>
make_two_rule_decoder(std::unique_ptr<decoder> fast,
                      std::function<std::unique_ptr<decoder>()> make_robust,
                      std::unique_ptr<input_test> test)
{
    return std::make_unique<two_rule_decoder>(std::move(fast), std::move(make_robust),
                                              std::move(test));
}

} // namespace gr::softfec::ldpc
