// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/reed_solomon.h"
#include "codes/conv/general_code.h"

#include <gnuradio/softfec/ccsds.h>

//     frame -> block code -> randomiser -> marker in front -> precoder -> convolutional code

namespace gr::softfec::ccsds {

using bit_string = std::vector<uint8_t>;

constexpr size_t most_frame_bytes = 8192;

/// The settings of the coding, checked and completed.
struct format {
    explicit format(const settings& link);

    /// From one marker to the next, before the convolutional code.
    size_t period() const { return first_coded() + coded_bits(); }
    size_t first_coded() const { return marker_in_frame ? 0 : marker.size(); }
    size_t coded_bits() const { return block ? block->n() : 8 * frame_bytes; }

    /// What is added to so many coded bits.
    bit_string randomiser(size_t count) const;

    /// The inner code with neither puncturing nor inversion.
    std::optional<conv::general_code> plain_inner() const;

    std::optional<conv::general_code> inner;
    std::optional<any_code> block;
    std::optional<algebraic::reed_solomon_code> outer; ///< if that is the block code
    size_t frame_bytes;
    bit_string marker;
    bool marker_in_frame;
    bool differential;
    size_t randomiser_period;
};

/// The precoder and the convolutional encoder, which run on from frame to frame.
class inner_encoder
{
public:
    inner_encoder(const conv::general_code* inner, bool differential, size_t phase = 0)
        : d_inner(inner), d_differential(differential),
          d_place(inner ? phase * inner->sizes.outputs : 0)
    {
    }

    void push(uint8_t bit, bit_string& out);

private:
    const conv::general_code* d_inner;
    bool d_differential;
    size_t d_place; ///< in the puncturing pattern
    uint64_t d_history = 0;
};

bool crc_holds(const std::vector<uint8_t>& frame);

} // namespace gr::softfec::ccsds
