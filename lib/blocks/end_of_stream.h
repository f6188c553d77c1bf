// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <memory>
#include <utility>

// The scheduler does not call a block once its input is used up, and stop() comes too late for
// output. A block with something to flush therefore leaves an item unconsumed until the input ends.

namespace gr::softfec {

inline bool upstream_is_done(const gr::block& block)
{
    const auto input = block.detail()->input(0);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done();
}

/// Whether the `offered` items are the last.
inline bool input_ends_after(const gr::block& block, int offered)
{
    const auto input = block.detail()->input(0);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() == offered;
}

/// Tells whether a block that starts again still has the input that it left unconsumed.
class input_memory
{
public:
    /// Call it in start(). A flowgraph keeps its buffers over lock and unlock, but not over a stop.
    bool is_same_as_before(const gr::block& block)
    {
        const buffer_reader_sptr input = block.detail()->input(0);
        return std::exchange(d_input, input).lock() == input;
    }

private:
    std::weak_ptr<buffer_reader> d_input;
};

} // namespace gr::softfec
