// SPDX-License-Identifier: GPL-3.0-or-later
// Decoding with a frame in each lane, for any matrix.
//
// While iterating, a column is one vector. To take frames in and out, each tile of 16 columns is
// transposed in place, so that a frame has 16 adjacent bytes of it. A finished lane is refilled at
// once: a frame costs its own iterations, not those of the slowest in a batch.

#include "codes/ldpc/decode/byte_engines.h"

#include "base/arithmetic.h"
#include "codes/ldpc/decode/row_runs.h"
#include "simd/simd.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/ldpc/decode/many_codewords.cc"
#include <hwy/foreach_target.h>

#include "codes/ldpc/decode/byte_checks-inl.h"
#include "simd/transpose-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::ldpc::HWY_NAMESPACE {
namespace {

constexpr size_t tile_columns = 16;
constexpr size_t tile_size = tile_columns * width;

/// The edges of one row; `run` updates a run of rows and moves on.
template <class Check>
struct row_walk {
    const Check& check;
    byte_vector continuing; ///< zero in lanes with a new frame, whose old messages are void
    int8_t* posteriors;
    const uint32_t* columns;
    int8_t* messages;
    row_run rows;

    HWY_INLINE byte_vector input(size_t e) const
    {
        return SaturatedSub(Load(bytes, posteriors + columns[e] * width),
                            And(Load(bytes, messages + e * width), continuing));
    }

    HWY_INLINE void store(size_t e, byte_vector posterior, byte_vector message) const
    {
        Store(posterior, bytes, posteriors + columns[e] * width);
        Store(message, bytes, messages + e * width);
    }

    template <size_t Weight>
    HWY_INLINE void run()
    {
        for (size_t row = 0; row < rows.count; ++row) {
            check.template update<Weight>(rows.weight, *this);
            columns += rows.weight;
            messages += rows.weight * width;
        }
    }
};

class many_codeword_engine : public engine<int8_t>
{
public:
    many_codeword_engine(const parity_check_matrix& matrix, const check_rule& rule)
        : d_matrix(matrix), d_rule(rule), d_runs(row_runs_of(matrix)),
          d_tiles(divide_up(matrix.columns(), tile_columns)), d_posteriors(d_tiles * tile_size),
          d_messages(matrix.ones() * width)
    {
    }

    size_t lanes() const override { return width; }

    void start(size_t lane, const int8_t* channel) override
    {
        int8_t* frame = frame_in(lane);
        for (size_t tile = 0, tiles = d_tiles; tile < tiles; ++tile)
            std::memcpy(frame + tile * tile_size, channel + tile * tile_columns, tile_columns);
        d_continuing[lane] = 0;
    }

    lane_set iterate(lane_set busy) override
    {
        arrange_by_frame(false);
        run_for_rule(d_rule, *this);
        d_continuing.fill(-1);
        return satisfied_among(busy);
    }

    template <class Check>
    void pass(const Check check)
    {
        row_walk<Check> walk{check,
                             LoadU(bytes, d_continuing.data()),
                             d_posteriors.data(),
                             d_matrix.row(0).begin(),
                             d_messages.data(),
                             {}};
        for (const row_run& rows : d_runs) {
            walk.rows = rows;
            run_for_weight(rows.weight, walk);
        }
    }

    void read(size_t lane, int8_t* posteriors) override
    {
        const int8_t* frame = frame_in(lane);
        for (size_t tile = 0, tiles = d_tiles; tile < tiles; ++tile)
            std::memcpy(posteriors + tile * tile_columns, frame + tile * tile_size, tile_columns);
    }

private:
    void arrange_by_frame(bool by_frame)
    {
        if (by_frame != d_by_frame)
            for (int8_t *tile = d_posteriors.data(), *end = tile + d_posteriors.size(); tile != end;
                 tile += tile_size)
                softfec::HWY_NAMESPACE::transpose_tile(bytes, tile, width, tile, width);
        d_by_frame = by_frame;
    }

    /// The lane's bytes in the first tile.
    int8_t* frame_in(size_t lane)
    {
        arrange_by_frame(true);
        return d_posteriors.data() + lane % tile_columns * width +
               lane / tile_columns * tile_columns;
    }

    lane_set satisfied_among(lane_set candidates) const
    {
        const uint32_t* column = d_matrix.row(0).begin();
        for (const row_run& rows : d_runs) {
            byte_vector failed = Zero(bytes);
            for (size_t row = 0; row < rows.count; ++row) {
                byte_vector parity = Zero(bytes);
                HWY_UNROLL(4)
                for (size_t e = 0; e < rows.weight; ++e)
                    parity = Xor(parity, Load(bytes, d_posteriors.data() + *column++ * width));
                failed = Or(failed, parity);
            }
            lane_set failed_lanes = 0;
            StoreMaskBits(bytes, Lt(failed, Zero(bytes)),
                          reinterpret_cast<uint8_t*>(&failed_lanes));
            candidates &= ~failed_lanes;
            if (candidates == 0)
                break;
        }
        return candidates;
    }

    const parity_check_matrix& d_matrix;
    check_rule d_rule;
    std::vector<row_run> d_runs;
    size_t d_tiles;
    aligned_vector<int8_t> d_posteriors;
    aligned_vector<int8_t> d_messages;
    std::array<int8_t, width> d_continuing{};
    bool d_by_frame = true;
};

} // namespace

byte_engine make_many_codewords(const parity_check_matrix& matrix, const check_rule& rule)
{
    return byte_engine(new many_codeword_engine(matrix, rule));
}

} // namespace gr::softfec::ldpc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::ldpc {

byte_engine make_many_codeword_engine(const parity_check_matrix& matrix, const check_rule& rule,
                                      instruction_set set)
{
    return SOFTFEC_KERNEL(set, make_many_codewords)(matrix, rule);
}

} // namespace gr::softfec::ldpc
#endif
