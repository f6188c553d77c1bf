// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/codec.h>

#include <memory>
#include <vector>

// Blocks for any code. A block takes over the encoders or decoders that it is given. The first is
// in use at the start; a "code" tag selects another by name, from that item on.
//
// In a stream, frames follow each other from the first item. A "frame_start" or "code" tag starts a
// new frame, and drops what is left of the one before. A frame's tags go to its first output item.

namespace gr::softfec {

/// k bits in, n bits out; a bit in each byte.
class SOFTFEC_API encoder_bb : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<encoder_bb>;
    static sptr make(std::vector<std::shared_ptr<encoder>> encoders);

    /// Input items that belonged to no whole frame of a known code.
    virtual uint64_t dropped_items() const = 0;
};

/// n soft bits in, k bits out. Decoders with soft output give k soft bits on an optional second
/// port.
class SOFTFEC_API decoder_fb : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<decoder_fb>;

    /// With `status_tags`, each frame gets the tags "iterations" and "checks_hold".
    static sptr make(std::vector<std::shared_ptr<decoder>> decoders, bool status_tags = true);

    /// Input items that belonged to no whole frame of a known code.
    virtual uint64_t dropped_items() const = 0;
};

} // namespace gr::softfec
