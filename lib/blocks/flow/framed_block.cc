// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/flow/framed_block.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "blocks/flow/stream_tags.h"

#include <utility>

namespace gr::softfec {

namespace {

/// A mapper fills a symbol with fewer bits than this.
constexpr size_t longest_symbol = 12;

} // namespace

framed_block::framed_block(std::vector<frame_shape> shapes, size_t batch, message_side message,
                           const coding_options& options)
    : d_shapes(std::move(shapes)), d_encodes(message == message_side::input),
      d_units_in(options.packed && d_encodes ? 8 : 1),
      d_units_out(options.packed && !d_encodes ? 8 : 1),
      d_length_key(length_key_of(options.length_key)),
      d_packets_start_frames(options.packets_start_frames)
{
    size_t largest_input = 1;
    size_t largest_output = 1;
    for (const frame_shape& shape : d_shapes) {
        largest_input = std::max(largest_input, divide_up(shape.stride * shape.in, d_units_in));
        largest_output = std::max(largest_output, divide_up(shape.stride * shape.out, d_units_out));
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
    d_buffer_units = detail()->input(0)->max_possible_items_available() * d_units_in;
    if (!d_input.start()) {
        d_used = d_carried_bits = d_gathered_units = 0;
        d_gathered_tags.clear();
        d_packet_end.reset();
        restart();
    }
    return true;
}

bool framed_block::stop()
{
    d_input.stop();
    set_output_multiple(d_batch_room); // for the buffers of the next start
    return true;
}

void framed_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    required[0] =
        (d_carried_bits != 0 || d_shapes.front().lookahead != 0) && upstream_is_done(*this)
            ? 1
            : d_required;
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

const char* framed_block::unpacked(uint64_t position, size_t units)
{
    if (d_units_in == 1)
        return d_input.items() +
               (position - d_input.first()) * input_signature()->sizeof_stream_item(0);
    const size_t bytes = divide_up(position % 8 + units, 8);
    d_bits.resize(8 * bytes + 1);
    unpack_message(reinterpret_cast<const uint8_t*>(d_input.items()) +
                       (position / 8 - d_input.first()),
                   bytes, d_bits.data());
    return reinterpret_cast<const char*>(&d_bits[position % 8]);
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

/// Returns the place of their first unit in the output.
uint64_t framed_block::process_frames(const char* in, size_t frames, size_t ahead)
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
    process(*d_current, in, frames, ahead, d_targets);

    const uint64_t first_unit = (nitems_written(0) + d_produced) * d_units_out + d_carried_bits;
    for (size_t frame = 0; frame < frames && !d_encodes && shape.lookahead == 0; ++frame)
        tag_frame(frame, (first_unit + frame * shape.out) / d_units_out);
    if (d_units_out == 1) {
        d_produced += frames * shape.out;
    } else {
        d_carried_bits += frames * shape.out;
        write_packed(false);
    }
    return first_unit;
}

void framed_block::move_tags(uint64_t position, size_t frames, uint64_t first_unit)
{
    const frame_shape& shape = d_shapes[*d_current];
    for (; d_tag != d_tags.end() && d_tag->offset < position + frames * shape.in; ++d_tag) {
        d_tag->offset =
            (first_unit + (d_tag->offset - position) / shape.in * shape.out) / d_units_out;
        pass_on(*d_tag);
    }
}

/// A length tag that was not scaled would mislead the next block.
void framed_block::pass_on(tag_t& tag)
{
    if (const uint64_t length = packet_length(tag, d_length_key); length != 0) {
        if (!d_has_warned)
            d_logger->warn("a packet of {} items holds no whole number of frames, and loses its "
                           "length tag; the generic blocks would fill it",
                           length);
        d_has_warned = true;
        return;
    }
    if (tag.key == d_scaled_key)
        tag.key = d_length_key;
    tag_outputs(tag);
}

bool framed_block::is_packet(const tag_t& tag, uint64_t frame_start) const
{
    const uint64_t units = packet_length(tag, d_length_key) * d_units_in;
    if (units == 0 || d_packets_start_frames || !d_current)
        return units != 0;
    const size_t frame = d_shapes[*d_current].in;
    return (tag.offset - frame_start) % frame == 0 && units >= frame &&
           units % frame < (d_encodes ? 1 : longest_symbol);
}

void framed_block::begin_packet(tag_t& length_tag)
{
    const uint64_t units = packet_length(length_tag, d_length_key) * d_units_in;
    d_packet_end = length_tag.offset + units;
    if (!d_current)
        return;
    const frame_shape& shape = d_shapes[*d_current];
    const size_t frames = d_encodes ? divide_up(units, shape.in) : units / shape.in;
    length_tag.key = d_scaled_key;
    length_tag.value =
        pmt::from_long(static_cast<long>(divide_up(frames * shape.out, d_units_out)));
}

/// Acts on the tags that start something here.
void framed_block::take_tags_at(uint64_t position)
{
    const auto last =
        std::find_if(d_tag, d_tags.end(), [&](const tag_t& tag) { return tag.offset != position; });
    const uint64_t frame_start = position - d_gathered_units;
    for (auto tag = d_tag; tag != last; ++tag)
        if (tag->key == code_key())
            select_code(tag->value);
    for (auto tag = d_tag; tag != last; ++tag) {
        const bool starts_packet = is_packet(*tag, frame_start);
        if (starts_packet)
            begin_packet(*tag);
        if (!starts_packet && !starts_frame(*tag))
            continue;
        abandon_gathered();
        if (d_carried_bits != 0)
            write_packed(true);
    }
}

void framed_block::abandon_gathered()
{
    d_dropped += std::exchange(d_gathered_units, 0) / d_units_in;
    d_gathered_tags.clear();
}

framed_block::segment framed_block::segment_from(uint64_t position, uint64_t end,
                                                 bool input_ends) const
{
    const auto next = std::find_if(
        std::vector<tag_t>::const_iterator(d_tag), d_tags.end(), [&](const tag_t& tag) {
            return tag.offset > position &&
                   (starts_frame(tag) || is_packet(tag, position - d_gathered_units));
        });
    const uint64_t stop = next == d_tags.end() ? end : next->offset;
    if (d_packet_end && *d_packet_end <= stop)
        return {*d_packet_end, true, true};
    return {stop, stop != end || (input_ends && d_shapes.front().lookahead != 0), false};
}

/// Adds to the frame that is put together here, and processes it once it is whole or can be filled.
/// Returns false if it lacks the room for that.
bool framed_block::gather(uint64_t& position, const segment& part)
{
    const frame_shape& shape = d_shapes[*d_current];
    const size_t count = std::min<uint64_t>(shape.in - d_gathered_units, part.stop - position);
    const bool completes = d_gathered_units + count == shape.in || (d_encodes && part.ends_packet);
    if (completes && frames_that_fit(shape) == 0)
        return false;
    const size_t unit_size = input_signature()->sizeof_stream_item(0);
    d_gathered.resize(d_gathered_units * unit_size);
    const char* in = unpacked(position, count);
    d_gathered.insert(d_gathered.end(), in, in + count * unit_size);
    d_gathered_units += count;
    position += count;
    for (; d_tag != d_tags.end() && d_tag->offset < position; ++d_tag)
        d_gathered_tags.push_back(*d_tag);
    if (!completes)
        return true;

    d_gathered.resize(shape.in * unit_size);
    const uint64_t first_unit = process_frames(d_gathered.data(), 1, 0);
    for (tag_t& tag : d_gathered_tags) {
        tag.offset = first_unit / d_units_out;
        pass_on(tag);
    }
    d_gathered_units = 0;
    d_gathered_tags.clear();
    return true;
}

/// Returns false if it lacks room. It may leave the start of a frame that is not closed.
bool framed_block::take_frames(uint64_t& position, const segment& part)
{
    if (d_gathered_units != 0 && !gather(position, part))
        return false;
    const frame_shape& shape = d_shapes[*d_current];
    const size_t units = part.stop - position;
    const size_t whole =
        part.is_closed ? units / shape.in
                       : excess(units, shape.lookahead) / shape.in / shape.stride * shape.stride;
    const size_t room = frames_that_fit(shape);
    const size_t frames = whole <= room ? whole : room / shape.stride * shape.stride;
    if (frames != 0) {
        const size_t taken = frames * shape.in;
        move_tags(position, frames,
                  process_frames(unpacked(position, taken), frames, units - taken));
        position += taken;
    }
    if (frames < whole)
        return false;
    const bool needs_filling = d_encodes && part.ends_packet;
    const bool outgrows_buffer = !part.is_closed && 2 * shape.in > d_buffer_units;
    return position == part.stop || !(needs_filling || outgrows_buffer) || gather(position, part);
}

/// Drops what is left of a segment.
void framed_block::close(uint64_t& position, const segment& part)
{
    if (part.ends_packet && part.stop - position < longest_symbol && d_current)
        position = part.stop; // a mapper's filling
    d_dropped += (part.stop - position) / d_units_in;
    abandon_gathered();
    position = part.stop;
    while (d_tag != d_tags.end() && d_tag->offset < position)
        ++d_tag;
    if (!part.ends_packet)
        return;
    d_packet_end.reset();
    if (d_carried_bits != 0)
        write_packed(true);
}

int framed_block::general_work(int noutput_items, gr_vector_int& ninput_items,
                               gr_vector_const_void_star& input_items,
                               gr_vector_void_star& output_items)
{
    d_input.open(input_items[0], ninput_items[0], d_tags);
    d_outputs = output_items;
    d_room = noutput_items;
    d_produced = 0;
    const uint64_t first = d_input.first() * d_units_in;
    const uint64_t end = first + d_input.size() * d_units_in;
    uint64_t position = first + d_used;
    for (tag_t& tag : d_tags)
        tag.offset *= d_units_in;
    d_tag = std::find_if(d_tags.begin(), d_tags.end(),
                         [&](const tag_t& tag) { return tag.offset >= position; });

    const bool input_ends = input_ends_after(*this, ninput_items[0]);
    bool lacks_room = false;
    while (position < end) {
        take_tags_at(position);
        const segment part = segment_from(position, end, input_ends);
        lacks_room = d_current && !take_frames(position, part);
        if (lacks_room || (d_current && !part.is_closed))
            break;
        close(position, part);
    }
    // Room for carried bits was counted with their frame.
    if (d_carried_bits != 0 && !lacks_room && input_ends)
        write_packed(true);

    // Carried bits need one more call at the end, and so an item: see end_of_stream.h.
    const size_t held = d_carried_bits != 0 && position == end ? 1 : 0;
    const size_t consumed = (position - first) / d_units_in - held;
    d_used = position - first - consumed * d_units_in;
    const int left = d_input.consume(consumed);
    // Any new item may finish a frame, or carry a tag that abandons it.
    d_required = lacks_room ? 1 : left + 1;
    return static_cast<int>(d_produced);
}

} // namespace gr::softfec
