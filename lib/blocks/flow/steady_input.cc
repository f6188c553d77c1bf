// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/flow/steady_input.h"

#include "blocks/flow/stream_tags.h"

#include <gnuradio/block_detail.h>

#include <algorithm>
#include <utility>

namespace gr::softfec {

bool steady_input::start()
{
    const buffer_reader_sptr reader = d_owner.detail()->input(0);
    d_item_size = d_owner.input_signature()->sizeof_stream_item(0);
    if (std::exchange(d_reader, reader).lock() == reader)
        return true;
    d_first = d_saved_items = 0;
    d_saved_tags.clear();
    return false;
}

void steady_input::stop()
{
    const buffer_reader_sptr reader = d_reader.lock();
    if (!reader)
        return;
    gr::thread::scoped_lock lock(*reader->mutex());
    const size_t count = reader->items_available();
    const auto* unread = static_cast<const char*>(reader->read_pointer());
    lock.unlock();
    add_tags(count, d_saved_tags);
    d_saved.resize(d_saved_items * d_item_size);
    d_saved.insert(d_saved.end(), unread, unread + count * d_item_size);
    d_saved_items += count;
}

void steady_input::add_tags(size_t count, std::vector<tag_t>& tags) const
{
    const buffer_reader_sptr reader = d_reader.lock();
    const uint64_t read = reader->nitems_read();
    std::vector<tag_t> found;
    reader->get_tags_in_range(found, read, read + count, d_owner.unique_id());
    sort_by_offset(found);
    for (tag_t& tag : found) {
        tag.offset += d_first + d_saved_items - read;
        tags.push_back(tag);
    }
}

void steady_input::open(const void* offered, size_t count, std::vector<tag_t>& tags)
{
    tags = d_saved_tags;
    add_tags(count, tags);
    d_items = static_cast<const char*>(offered);
    d_size = d_saved_items + count;
    if (d_saved_items == 0)
        return;
    d_saved.resize(d_saved_items * d_item_size);
    d_saved.insert(d_saved.end(), d_items, d_items + count * d_item_size);
    d_items = d_saved.data();
}

int steady_input::consume(size_t count)
{
    const size_t of_saved = std::min(count, d_saved_items);
    d_first += count;
    d_saved_items -= of_saved;
    if (of_saved != 0) {
        d_saved.erase(d_saved.begin(), d_saved.begin() + static_cast<long>(of_saved * d_item_size));
        d_saved_tags.erase(d_saved_tags.begin(),
                           std::find_if(d_saved_tags.begin(), d_saved_tags.end(),
                                        [&](const tag_t& tag) { return tag.offset >= d_first; }));
    }
    d_owner.consume_each(static_cast<int>(count - of_saved));
    return static_cast<int>(d_size - count - d_saved_items);
}

} // namespace gr::softfec
