// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/end_of_stream.h"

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
    };

    enum class packed_side { neither, input, output };

    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

protected:
    /// The buffers get room for `batch` frames, but the block never waits for more than one.
    framed_block(std::vector<frame_shape> shapes, size_t batch, packed_side packed);

    /// Its input and its outputs are never packed.
    virtual void process(size_t shape, const void* in, size_t frames,
                         const gr_vector_void_star& outputs) = 0;

    /// For one of the frames that were just processed, with the offset of its first output.
    virtual void tag_frame(size_t /*frame*/, uint64_t /*offset*/) {}

    uint64_t dropped() const { return d_dropped; }

    void tag_outputs(const tag_t& tag);

private:
    using tag_iterator = std::vector<tag_t>::const_iterator;

    void select_code(const pmt::pmt_t& name);
    size_t frames_that_fit(const frame_shape& shape) const;
    const void* unpacked(uint64_t position, size_t units);
    void process_frames(uint64_t position, size_t frames, tag_iterator& tag, tag_iterator last_tag);
    void write_packed(bool fills_last_byte);

    std::vector<frame_shape> d_shapes;
    size_t d_units_in;  ///< in an item
    size_t d_units_out; ///< in an item
    int d_least_room = 1;
    int d_batch_room = 1;

    std::optional<size_t> d_current = 0; ///< empty after a tag names an unknown code
    input_memory d_input;
    size_t d_used = 0; ///< units that were processed, but whose item is not consumed
    int d_required = 1;
    std::atomic<uint64_t> d_dropped{0};
    std::vector<uint8_t> d_bits;
    size_t d_carried_bits = 0; ///< at the start of d_bits, and still to be packed

    // Of the current call.
    std::vector<tag_t> d_tags;
    const char* d_in = nullptr;
    gr_vector_void_star d_outputs;
    gr_vector_void_star d_targets;
    size_t d_room = 0;
    size_t d_produced = 0;
};

} // namespace gr::softfec
