// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

// The scheduler does not call a block once its input is used up, and stop() comes too late for
// output. A block with something to flush therefore leaves an item unconsumed until the input ends.
// GNU Radio empties its buffers before every start, so that item is then gone.

namespace gr::softfec {

inline bool upstream_is_done(const gr::block& block, unsigned port = 0)
{
    const auto input = block.detail()->input(port);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done();
}

/// Whether the `offered` items are the last.
inline bool input_ends_after(const gr::block& block, int offered, unsigned port = 0)
{
    const auto input = block.detail()->input(port);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() == offered;
}

} // namespace gr::softfec
