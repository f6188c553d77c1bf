// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/buffer_reader.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace gr::softfec {

/// A block's input, with the unread items and the count that GNU Radio forgets when it unlocks.
class steady_input
{
public:
    explicit steady_input(gr::block& owner) : d_owner(owner) {}

    /// Whether the stream goes on, as after an unlock. After a stop, a new one begins.
    bool start();
    void stop();

    /// Call it first in each work. It gives the tags in their order, at offsets like first().
    void open(const void* offered, size_t count, std::vector<tag_t>& tags);

    const char* items() const { return d_items; }
    size_t size() const { return d_size; }
    uint64_t first() const { return d_first; }

    /// Returns how many offered items are left.
    int consume(size_t count);

private:
    void add_tags(size_t count, std::vector<tag_t>& tags) const;

    gr::block& d_owner;
    std::weak_ptr<buffer_reader> d_reader;
    size_t d_item_size = 1;
    uint64_t d_first = 0;
    size_t d_saved_items = 0; ///< at the start of d_saved; what is offered is copied after them
    std::vector<char> d_saved;
    std::vector<tag_t> d_saved_tags;
    const char* d_items = nullptr;
    size_t d_size = 0;
};

} // namespace gr::softfec
