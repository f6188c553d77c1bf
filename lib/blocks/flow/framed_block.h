// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/flow/end_of_stream.h"
#include "blocks/flow/steady_input.h"

#include <gnuradio/softfec/blocks/coding_options.h>

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::softfec {

/// Cuts a stream into frames as coding.h describes, for a subclass that turns frames into frames.
///
/// Sizes and places count units: the items of a stream, or the bits of a packed one.
class framed_block : public virtual gr::block
{
public:
    struct frame_shape {
        std::string code;
        size_t in;
        size_t out;

        // For a stream, whose "frames" are the periods of its puncturing.
        size_t lookahead = 0; ///< units after a frame that should be there too
        size_t stride = 1;    ///< frames are taken in multiples of this, until the last
    };

    enum class message_side { input, output };

    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

protected:
    /// The buffers get room for `batch` frames, but the block never waits for more than one.
    framed_block(std::vector<frame_shape> shapes, size_t batch, message_side message,
                 const coding_options& options);

    /// Its input and its outputs are never packed. `ahead` more units follow the frames.
    virtual void process(size_t shape, const void* in, size_t frames, size_t ahead,
                         const gr_vector_void_star& outputs) = 0;

    /// For one of the frames that were just processed, with the offset of its first output.
    virtual void tag_frame(size_t /*frame*/, uint64_t /*offset*/) {}

    /// What follows does not continue what came before.
    virtual void restart() {}

    uint64_t dropped() const { return d_dropped; }

    void tag_outputs(const tag_t& tag);

private:
    /// The units from `position` that no tag interrupts.
    struct segment {
        uint64_t stop;
        bool is_closed; ///< nothing after `stop` belongs to its frames
        bool ends_packet;
    };

    void take_tags_at(uint64_t position);
    void begin_packet(tag_t& length_tag);
    bool is_packet(const tag_t& tag, uint64_t frame_start) const;
    segment segment_from(uint64_t position, uint64_t end, bool input_ends) const;
    bool take_frames(uint64_t& position, const segment& part);
    bool gather(uint64_t& position, const segment& part);
    void abandon_gathered();
    void close(uint64_t& position, const segment& part);
    void pass_on(tag_t& tag);
    void select_code(const pmt::pmt_t& name);
    size_t frames_that_fit(const frame_shape& shape) const;
    const char* unpacked(uint64_t position, size_t units);
    uint64_t process_frames(const char* in, size_t frames, size_t ahead);
    void move_tags(uint64_t position, size_t frames, uint64_t first_unit);
    void write_packed(bool fills_last_byte);

    std::vector<frame_shape> d_shapes;
    bool d_encodes;
    size_t d_units_in;  ///< in an item
    size_t d_units_out; ///< in an item
    pmt::pmt_t d_length_key;
    const pmt::pmt_t d_scaled_key = pmt::mp("softfec_scaled_length"); ///< never leaves the block
    bool d_packets_start_frames;
    int d_least_room = 1;
    int d_batch_room = 1;

    std::optional<size_t> d_current = 0; ///< empty after a tag names an unknown code
    std::optional<uint64_t> d_packet_end;
    steady_input d_input{*this};
    size_t d_buffer_units = 0; ///< what the input's buffer can hold
    size_t d_used = 0;         ///< units that were processed, but whose item is not consumed
    int d_required = 1;
    bool d_has_warned = false;
    std::atomic<uint64_t> d_dropped{0};
    std::vector<uint8_t> d_bits;
    size_t d_carried_bits = 0; ///< at the start of d_bits, and still to be packed

    /// A frame that is put together here: it is too long for the buffer, or needs filling.
    std::vector<char> d_gathered;
    size_t d_gathered_units = 0;
    std::vector<tag_t> d_gathered_tags;

    // Of the current call.
    std::vector<tag_t> d_tags;
    std::vector<tag_t>::iterator d_tag; ///< the first that has not been passed on or dropped
    gr_vector_void_star d_outputs;
    gr_vector_void_star d_targets;
    size_t d_room = 0;
    size_t d_produced = 0;
};

} // namespace gr::softfec
