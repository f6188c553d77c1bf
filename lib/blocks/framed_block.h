// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::softfec {

/// Cuts a stream into frames as coding.h describes, for a subclass that turns frames into frames.
class framed_block : public virtual gr::block
{
public:
    struct frame_shape {
        std::string code;
        size_t in;
        size_t out;
    };

    bool start() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

protected:
    /// The buffers get room for `batch` frames, but the block never waits for more than one.
    framed_block(std::vector<frame_shape> shapes, size_t batch);

    /// The results go to each of `outputs`, after the `produced` items that are there already.
    virtual void process(size_t shape, const void* in, size_t frames, gr_vector_void_star& outputs,
                         size_t produced) = 0;

    uint64_t dropped() const { return d_dropped; }

    void tag_outputs(size_t outputs, const tag_t& tag);

private:
    void select_code(const pmt::pmt_t& name);

    std::vector<frame_shape> d_shapes;
    std::optional<size_t> d_current = 0; ///< empty after a tag names an unknown code
    size_t d_largest_output = 1;
    int d_required = 1;
    std::atomic<uint64_t> d_dropped{0};
    std::vector<tag_t> d_tags;
};

} // namespace gr::softfec
