// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/framed_block.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "blocks/stream_tags.h"

#include <utility>

namespace gr::softfec {

framed_block::framed_block(std::vector<frame_shape> shapes, size_t batch, packed_side packed)
    : d_shapes(std::move(shapes)), d_units_in(packed == packed_side::input ? 8 : 1),
      d_units_out(packed == packed_side::output ? 8 : 1)
{
    size_t largest_input = 1;
    size_t largest_output = 1;
    for (const frame_shape& shape : d_shapes) {
        largest_input = std::max(largest_input, divide_up(shape.in, d_units_in));
        largest_output = std::max(largest_output, divide_up(shape.out, d_units_out));
    }
    // The scheduler sizes both buffers from the rate and the multiple; start() then lowers that.
    constexpr size_t least_items = size_t{1} << 18;
    constexpr size_t most_items = size_t{1} << 22;
    const size_t longest = std::max(largest_input, largest_output);
    const size_t frames =
        std::max<size_t>(std::clamp(batch * longest, least_items, most_items) / longest, 1);
    const size_t spare = d_units_out > 1 ? 2 : 0; // for the bits before a frame, and after it
    d_least_room = static_cast<int>(largest_output + spare);
    d_batch_room = static_cast<int>(frames * largest_output + spare);
    set_relative_rate(largest_output, largest_input);
    set_output_multiple(d_batch_room);
    set_tag_propagation_policy(TPP_DONT);
}

bool framed_block::start()
{
    set_output_multiple(d_least_room);
    d_required = 1;
    if (!d_input.is_same_as_before(*this))
        d_used = d_carried_bits = 0;
    return true;
}

bool framed_block::stop()
{
    set_output_multiple(d_batch_room); // for the buffers of the next start
    return true;
}

void framed_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    required[0] = d_carried_bits != 0 && upstream_is_done(*this) ? 1 : d_required;
}

void framed_block::tag_outputs(const tag_t& tag)
{
    for (size_t output = 0; output < d_outputs.size(); ++output)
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

size_t framed_block::frames_that_fit(const frame_shape& shape) const
{
    return excess((d_room - d_produced) * d_units_out, d_carried_bits) / shape.out;
}

const void* framed_block::unpacked(uint64_t position, size_t units)
{
    if (d_units_in == 1)
        return d_in + (position - nitems_read(0)) * input_signature()->sizeof_stream_item(0);
    const size_t bytes = divide_up(position % 8 + units, 8);
    d_bits.resize(8 * bytes);
    unpack_message(reinterpret_cast<const uint8_t*>(d_in) + (position / 8 - nitems_read(0)), bytes,
                   d_bits.data());
    return &d_bits[position % 8];
}

void framed_block::write_packed(bool fills_last_byte)
{
    const size_t bits = fills_last_byte ? d_carried_bits : d_carried_bits / 8 * 8;
    pack_message(d_bits.data(), bits, static_cast<uint8_t*>(d_outputs[0]) + d_produced);
    d_produced += divide_up(bits, 8);
    d_carried_bits -= bits;
    if (bits != 0)
        std::copy_n(d_bits.data() + bits, d_carried_bits, d_bits.data());
}

/// Moves `tag` past those of the frames.
void framed_block::process_frames(uint64_t position, size_t frames, tag_iterator& tag,
                                  tag_iterator last_tag)
{
    const frame_shape& shape = d_shapes[*d_current];
    d_targets = d_outputs;
    for (size_t port = 0; port < d_targets.size(); ++port)
        d_targets[port] =
            static_cast<char*>(d_outputs[port]) +
            d_produced * output_signature()->sizeof_stream_item(static_cast<int>(port));
    if (d_units_out > 1) {
        d_bits.resize(std::max(d_bits.size(), d_carried_bits + frames * shape.out));
        d_targets[0] = d_bits.data() + d_carried_bits;
    }
    process(*d_current, unpacked(position, frames * shape.in), frames, d_targets);

    const uint64_t first_unit = (nitems_written(0) + d_produced) * d_units_out + d_carried_bits;
    const auto offset_of = [&](size_t frame) {
        return (first_unit + frame * shape.out) / d_units_out;
    };
    for (size_t frame = 0; frame < frames; ++frame)
        tag_frame(frame, offset_of(frame));
    for (; tag != last_tag && tag->offset < position + frames * shape.in; ++tag) {
        tag_t moved = *tag;
        moved.offset = offset_of((tag->offset - position) / shape.in);
        tag_outputs(moved);
    }
    if (d_units_out == 1) {
        d_produced += frames * shape.out;
    } else {
        d_carried_bits += frames * shape.out;
        write_packed(false);
    }
}

int framed_block::general_work(int noutput_items, gr_vector_int& ninput_items,
                               gr_vector_const_void_star& input_items,
                               gr_vector_void_star& output_items)
{
    d_in = static_cast<const char*>(input_items[0]);
    d_outputs = output_items;
    d_room = noutput_items;
    d_produced = 0;
    const uint64_t first = nitems_read(0) * d_units_in;
    const uint64_t end = first + ninput_items[0] * d_units_in;
    uint64_t position = first + d_used;
    get_tags_in_range(d_tags, 0, divide_up(position, d_units_in), end / d_units_in);
    sort_by_offset(d_tags);
    for (tag_t& tag : d_tags)
        tag.offset *= d_units_in;

    bool lacks_room = false;
    // Each round takes the units up to the next frame start.
    for (auto tag = d_tags.cbegin(); position < end;) {
        auto later = tag;
        for (; later != d_tags.cend() && later->offset == position; ++later) {
            if (d_carried_bits != 0 && starts_frame(*later))
                write_packed(true);
            if (later->key == code_key())
                select_code(later->value);
        }
        const auto next_start = std::find_if(later, d_tags.cend(), starts_frame);
        const uint64_t stop = next_start == d_tags.cend() ? end : next_start->offset;

        if (d_current) {
            const frame_shape& shape = d_shapes[*d_current];
            const size_t whole = (stop - position) / shape.in;
            const size_t frames = std::min(whole, frames_that_fit(shape));
            process_frames(position, frames, tag, next_start);
            position += frames * shape.in;
            lacks_room = frames < whole;
            if (lacks_room || stop == end)
                break;
        }
        d_dropped += (stop - position) / d_units_in;
        position = stop;
        tag = next_start;
    }
    // Room for carried bits was counted with their frame.
    if (d_carried_bits != 0 && !lacks_room && input_ends_after(*this, ninput_items[0]))
        write_packed(true);

    // Carried bits need one more call at the end, and so an item: see end_of_stream.h.
    const size_t held = d_carried_bits != 0 && position == end ? 1 : 0;
    const size_t consumed = (position - first) / d_units_in - held;
    d_used = position - first - consumed * d_units_in;
    // Any new item may finish a frame, or carry a tag that abandons it.
    d_required = lacks_room ? 1 : ninput_items[0] - static_cast<int>(consumed) + 1;
    consume_each(static_cast<int>(consumed));
    return static_cast<int>(d_produced);
}

} // namespace gr::softfec
