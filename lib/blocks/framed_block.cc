// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/framed_block.h"

#include "blocks/stream_tags.h"

#include <utility>

namespace gr::softfec {

framed_block::framed_block(std::vector<frame_shape> shapes, size_t batch)
    : d_shapes(std::move(shapes))
{
    size_t largest_input = 1;
    for (const frame_shape& shape : d_shapes) {
        largest_input = std::max(largest_input, shape.in);
        d_largest_output = std::max(d_largest_output, shape.out);
    }
    // The scheduler sizes both buffers from these two values; start() then lowers the multiple.
    constexpr size_t least_items = size_t{1} << 18;
    constexpr size_t most_items = size_t{1} << 22;
    const size_t longest = std::max(largest_input, d_largest_output);
    const size_t frames =
        std::max<size_t>(std::clamp(batch * longest, least_items, most_items) / longest, 1);
    set_relative_rate(d_largest_output, largest_input);
    set_output_multiple(static_cast<int>(frames * d_largest_output));
    set_tag_propagation_policy(TPP_DONT);
}

bool framed_block::start()
{
    set_output_multiple(static_cast<int>(d_largest_output));
    d_required = 1;
    return true;
}

void framed_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    required[0] = d_required;
}

void framed_block::tag_outputs(size_t outputs, const tag_t& tag)
{
    for (size_t output = 0; output < outputs; ++output)
        add_item_tag(output, tag);
}

void framed_block::select_code(const pmt::pmt_t& name)
{
    const std::string wanted = pmt::write_string(name);
    const auto found = std::find_if(d_shapes.begin(), d_shapes.end(),
                                    [&](const frame_shape& shape) { return shape.code == wanted; });
    if (found != d_shapes.end()) {
        d_current = found - d_shapes.begin();
        return;
    }
    d_logger->error("a tag names the code '{}', which this block was not given; "
                    "its items are dropped",
                    wanted);
    d_current.reset();
}

int framed_block::general_work(int noutput_items, gr_vector_int& ninput_items,
                               gr_vector_const_void_star& input_items,
                               gr_vector_void_star& output_items)
{
    const uint64_t first = nitems_read(0);
    const uint64_t end = first + ninput_items[0];
    get_tags_in_range(d_tags, 0, first, end);
    sort_by_offset(d_tags);

    const auto* in = static_cast<const char*>(input_items[0]);

    uint64_t position = first;
    size_t produced = 0;
    d_required = 1;
    // Each round takes the items up to the next frame start.
    for (auto tag = d_tags.cbegin(); position < end;) {
        auto later = tag;
        for (; later != d_tags.cend() && later->offset == position; ++later)
            if (later->key == code_key())
                select_code(later->value);
        const auto next_start = std::find_if(later, d_tags.cend(), starts_frame);
        const uint64_t stop = next_start == d_tags.cend() ? end : next_start->offset;

        if (d_current) {
            const frame_shape& shape = d_shapes[*d_current];
            const size_t whole = (stop - position) / shape.in;
            const size_t frames = std::min(whole, (noutput_items - produced) / shape.out);
            const uint64_t first_output = nitems_written(0) + produced;
            process(*d_current, in + (position - first) * input_signature()->sizeof_stream_item(0),
                    frames, output_items, produced);
            for (; tag != next_start && tag->offset < position + frames * shape.in; ++tag) {
                tag_t moved = *tag;
                moved.offset = first_output + (tag->offset - position) / shape.in * shape.out;
                tag_outputs(output_items.size(), moved);
            }
            position += frames * shape.in;
            produced += frames * shape.out;
            if (frames < whole)
                break;
            if (stop == end) {
                // Any new item may finish the frame, or carry a tag that abandons it.
                d_required = static_cast<int>(end - position) + 1;
                break;
            }
        }
        d_dropped += stop - position;
        position = stop;
        tag = next_start;
    }
    consume_each(static_cast<int>(position - first));
    return static_cast<int>(produced);
}

} // namespace gr::softfec
