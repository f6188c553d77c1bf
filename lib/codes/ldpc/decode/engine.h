// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>

namespace gr::softfec::ldpc {

/// A set of lanes, lane 0 in the lowest bit.
using lane_set = uint64_t;

/// Iterates on one or more words at once, each in its own lane. Values have one entry for each
/// column of H, and the papers' sign: positive means 0. An engine refers to its matrix.
template <class Value>
class engine
{
public:
    virtual ~engine() = default;

    virtual size_t lanes() const { return 1; }

    /// Puts a new word in a lane. `channel` may be read up to a vector beyond its end.
    virtual void start(size_t lane, const Value* channel) = 0;

    /// One iteration. Returns those of the busy lanes whose signs satisfy every check.
    virtual lane_set iterate(lane_set busy) = 0;

    /// `posteriors` may be written up to a vector beyond its end.
    virtual void read(size_t lane, Value* posteriors) = 0;
};

} // namespace gr::softfec::ldpc
