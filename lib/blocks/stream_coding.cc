// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/coding.h>

#include "blocks/code_list.h"
#include "blocks/framed_block.h"

namespace gr::softfec {
namespace {

template <class Coder>
std::vector<framed_block::frame_shape> shapes_of(const std::vector<std::shared_ptr<Coder>>& coders)
{
    check_code_list(coders);
    std::vector<framed_block::frame_shape> shapes;
    for (const auto& coder : coders) {
        shapes.push_back({coder->name(), coder->k(), coder->n()});
        if (std::is_same_v<Coder, decoder>)
            std::swap(shapes.back().in, shapes.back().out);
    }
    return shapes;
}

size_t first_batch(const std::vector<std::shared_ptr<decoder>>& decoders)
{
    check_code_list(decoders);
    return decoders.front()->preferred_batch();
}

io_signature::sptr outputs_for(const std::vector<std::shared_ptr<decoder>>& decoders)
{
    return all_have_soft_output(decoders) ? io_signature::makev(1, 2, {1, sizeof(float)})
                                          : io_signature::make(1, 1, 1);
}

class encoder_bb_impl : public encoder_bb, public framed_block
{
public:
    explicit encoder_bb_impl(std::vector<std::shared_ptr<encoder>> encoders)
        : gr::block("softfec_encoder", io_signature::make(1, 1, 1), io_signature::make(1, 1, 1)),
          framed_block(shapes_of(encoders), 1), d_encoders(std::move(encoders))
    {
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void process(size_t shape, const void* in, size_t frames, gr_vector_void_star& outputs,
                 size_t produced) override
    {
        d_encoders[shape]->encode(static_cast<const uint8_t*>(in), frames,
                                  static_cast<uint8_t*>(outputs[0]) + produced);
    }

    std::vector<std::shared_ptr<encoder>> d_encoders;
};

class decoder_fb_impl : public decoder_fb, public framed_block
{
public:
    decoder_fb_impl(std::vector<std::shared_ptr<decoder>> decoders, bool status_tags)
        : gr::block("softfec_decoder", io_signature::make(1, 1, sizeof(float)),
                    outputs_for(decoders)),
          framed_block(shapes_of(decoders), first_batch(decoders)), d_decoders(std::move(decoders)),
          d_status_tags(status_tags)
    {
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void process(size_t shape, const void* in, size_t frames, gr_vector_void_star& outputs,
                 size_t produced) override
    {
        decoder& current = *d_decoders[shape];
        d_status.resize(frames);
        current.decode(static_cast<const float*>(in), frames,
                       {static_cast<uint8_t*>(outputs[0]) + produced, d_status.data(),
                        outputs.size() > 1 ? static_cast<float*>(outputs[1]) + produced : nullptr});
        for (size_t frame = 0; d_status_tags && frame < frames; ++frame) {
            tag_t tag;
            tag.offset = nitems_written(0) + produced + frame * current.k();
            tag.key = d_iterations_key;
            tag.value = pmt::from_long(d_status[frame].iterations);
            tag_outputs(outputs.size(), tag);
            tag.key = d_checks_key;
            tag.value = pmt::from_bool(d_status[frame].checks_hold);
            tag_outputs(outputs.size(), tag);
        }
    }

    std::vector<std::shared_ptr<decoder>> d_decoders;
    bool d_status_tags;
    std::vector<decode_status> d_status;
    const pmt::pmt_t d_iterations_key = pmt::mp("iterations");
    const pmt::pmt_t d_checks_key = pmt::mp("checks_hold");
};

} // namespace

encoder_bb::sptr encoder_bb::make(std::vector<std::shared_ptr<encoder>> encoders)
{
    return gnuradio::make_block_sptr<encoder_bb_impl>(std::move(encoders));
}

decoder_fb::sptr decoder_fb::make(std::vector<std::shared_ptr<decoder>> decoders, bool status_tags)
{
    return gnuradio::make_block_sptr<decoder_fb_impl>(std::move(decoders), status_tags);
}

} // namespace gr::softfec
