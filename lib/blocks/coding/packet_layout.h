// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "blocks/fecapi/stock_wrappers.h"
#include "codes/shared/elastic_coder.h"

#include <numeric>
#include <utility>

namespace gr::softfec {

/// The present packet of an elastic FECAPI object. Sizes of messages count items.
template <class Coder>
struct packet_layout {
    packet_layout(std::shared_ptr<Coder> any, elastic_options given)
        : coder(std::move(any)), elastic(*coder->elastic()), sizes(elastic.sizes()), options(given)
    {
        const size_t unit =
            std::lcm(options.item_bits, elastic.is_stream() ? sizes.period().numerator : 1);
        usual_items = items = round_up(coder->k(), unit) / options.item_bits;
        if (!elastic.is_stream() && coder->k() % options.item_bits != 0)
            usual_frames = frames = 8 / std::gcd(coder->k(), size_t{8});
        if (usual_frames != 1)
            usual_items = items = usual_frames * coder->k() / 8;
    }

    /// gr-fec's own objects cut a packet of several whole frames into those.
    size_t frames_in(size_t count) const
    {
        return options.as_gr_fec && !elastic.is_stream() && count != 0 && count % usual_items == 0
                   ? count / usual_items
                   : 1;
    }

    size_t coded_bits(size_t count, size_t parts) const
    {
        return count == 0 ? 0 : parts * sizes.n_for(count * options.item_bits / parts);
    }

    size_t coded_bits(size_t count) const { return coded_bits(count, frames_in(count)); }
    size_t coded_bits() const { return coded_bits(items, frames); }
    size_t bits() const { return items * options.item_bits; }

    void resize(size_t count)
    {
        items = count;
        frames = frames_in(count);
    }

    std::shared_ptr<Coder> coder;
    elastic_coder& elastic;
    frame_sizes sizes;
    elastic_options options;
    size_t usual_items = 0;
    size_t usual_frames = 1;
    size_t items = 0;
    size_t frames = 1;
};

} // namespace gr::softfec
