// SPDX-License-Identifier: GPL-3.0-or-later
// Frames that take turns byte by byte are one word of the same code, with the lifting and every
// shift multiplied by their number. A finished frame is replaced at once.

#include "codes/ldpc/decode/byte_engines.h"

#include "base/arithmetic.h"
#include "simd/simd.h"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/ldpc/decode/interleaved_frames.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Between frames that follow each other, and frames that take turns.
void rearrange(bool interleaves, size_t frames, size_t length, uint8_t* apart, uint8_t* together)
{
    constexpr hn::ScalableTag<uint8_t> tag;
    const auto load = [apart, length, tag](size_t at, size_t frame)
                          HWY_ATTR { return Load(tag, apart + frame * length + at); };
    for (size_t at = 0; at < length && interleaves; at += Lanes(tag)) {
        if (frames == 2)
            StoreInterleaved2(load(at, 0), load(at, 1), tag, together + 2 * at);
        else if (frames == 3)
            StoreInterleaved3(load(at, 0), load(at, 1), load(at, 2), tag, together + 3 * at);
        else
            StoreInterleaved4(load(at, 0), load(at, 1), load(at, 2), load(at, 3), tag,
                              together + 4 * at);
    }
    for (size_t at = 0; at < length && !interleaves; at += Lanes(tag)) {
        auto first = Zero(tag), second = first, third = first, fourth = first;
        if (frames == 2)
            LoadInterleaved2(tag, together + 2 * at, first, second);
        else if (frames == 3)
            LoadInterleaved3(tag, together + 3 * at, first, second, third);
        else
            LoadInterleaved4(tag, together + 4 * at, first, second, third, fourth);
        Store(first, tag, apart + at);
        Store(second, tag, apart + length + at);
        if (frames > 2)
            Store(third, tag, apart + 2 * length + at);
        if (frames > 3)
            Store(fourth, tag, apart + 3 * length + at);
    }
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::ldpc {
namespace {

parity_check_matrix interleaved(const parity_check_matrix& matrix, size_t frames)
{
    std::vector<circulant> blocks = matrix.circulants();
    for (circulant& block : blocks)
        block.shift *= frames;
    return {matrix.rows() / matrix.lifting(), matrix.columns() / matrix.lifting(),
            frames * matrix.lifting(), std::move(blocks)};
}

class interleaved_engine : public engine<int8_t>
{
public:
    interleaved_engine(const parity_check_matrix& matrix, size_t frames, const check_rule& rule,
                       instruction_set set)
        : d_inner(make_circulant_engine({interleaved(matrix, frames)}, frames, rule, set)),
          d_rearrange(SOFTFEC_KERNEL_OR(set, rearrange, kernel())), d_frames(frames),
          d_columns(matrix.columns()), d_length(round_up(d_columns, widest_vector_bytes)),
          d_apart(frames * d_length), d_together(d_apart.size() + widest_vector_bytes)
    {
    }

    size_t lanes() const override { return d_frames; }

    void start(size_t lane, const int8_t* channel) override
    {
        std::copy_n(channel, d_columns, frame_in(lane));
        d_fresh |= lane_set{1} << lane;
    }

    lane_set iterate(lane_set busy) override
    {
        if (d_fresh != 0) {
            rearrange(true);
            d_inner->resume(d_together.data(), std::exchange(d_fresh, 0));
        }
        d_is_apart = false;
        return d_inner->iterate(busy);
    }

    void read(size_t lane, int8_t* posteriors) override
    {
        std::copy_n(frame_in(lane), d_columns, posteriors);
    }

private:
    using kernel = void (*)(bool, size_t, size_t, uint8_t*, uint8_t*);

    void rearrange(bool interleaves)
    {
        d_rearrange(interleaves, d_frames, d_length, reinterpret_cast<uint8_t*>(d_apart.data()),
                    reinterpret_cast<uint8_t*>(d_together.data()));
    }

    int8_t* frame_in(size_t lane)
    {
        if (!std::exchange(d_is_apart, true)) {
            d_inner->read(0, d_together.data());
            rearrange(false);
        }
        return &d_apart[lane * d_length];
    }

    std::unique_ptr<circulant_engine> d_inner;
    kernel d_rearrange;
    size_t d_frames;
    size_t d_columns;
    size_t d_length;
    aligned_vector<int8_t> d_apart;
    aligned_vector<int8_t> d_together;
    bool d_is_apart = true; ///< and up to date there
    lane_set d_fresh = 0;
};

} // namespace

byte_engine make_interleaved_engine(const parity_check_matrix& matrix, size_t frames,
                                    const check_rule& rule, instruction_set set)
{
    return std::make_unique<interleaved_engine>(matrix, frames, rule, set);
}

} // namespace gr::softfec::ldpc
#endif
