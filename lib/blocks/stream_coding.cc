// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/coding.h>

#include "blocks/code_list.h"
#include "blocks/framed_block.h"

#include <type_traits>
#include <utility>

namespace gr::softfec {
namespace {

template <class Coder>
std::vector<framed_block::frame_shape> shapes_of(const std::vector<std::shared_ptr<Coder>>& coders)
{
    check_code_list(coders);
    std::vector<framed_block::frame_shape> shapes;
    for (const auto& coder : coders) {
        shapes.push_back({coder->name(), coder->k(), coder->n()});
        if (std::is_base_of_v<basic_decoder<typename Coder::item>, Coder>)
            std::swap(shapes.back().in, shapes.back().out);
    }
    return shapes;
}

template <class Decoder>
size_t first_batch(const std::vector<std::shared_ptr<Decoder>>& decoders)
{
    check_code_list(decoders);
    return decoders.front()->preferred_batch();
}

template <class Decoder>
io_signature::sptr outputs_for(const std::vector<std::shared_ptr<Decoder>>& decoders)
{
    return all_have_soft_output(decoders) ? io_signature::makev(1, 2, {1, sizeof(float)})
                                          : io_signature::make(1, 1, 1);
}

template <class Encoder>
class stream_encoder_impl : public stream_encoder<Encoder>, public framed_block
{
public:
    explicit stream_encoder_impl(std::vector<std::shared_ptr<Encoder>> encoders)
        : gr::block("softfec_encoder", io_signature::make(1, 1, 1),
                    io_signature::make(1, 1, sizeof(typename Encoder::item))),
          framed_block(shapes_of(encoders), 1), d_encoders(std::move(encoders))
    {
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void process(size_t shape, const void* in, size_t frames, gr_vector_void_star& outputs,
                 size_t produced) override
    {
        d_encoders[shape]->encode(static_cast<const uint8_t*>(in), frames,
                                  static_cast<typename Encoder::item*>(outputs[0]) + produced);
    }

    std::vector<std::shared_ptr<Encoder>> d_encoders;
};

template <class Decoder>
class stream_decoder_impl : public stream_decoder<Decoder>, public framed_block
{
public:
    stream_decoder_impl(std::vector<std::shared_ptr<Decoder>> decoders, bool status_tags)
        : gr::block("softfec_decoder", io_signature::make(1, 1, sizeof(typename Decoder::item)),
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
        Decoder& current = *d_decoders[shape];
        d_status.resize(frames);
        current.decode(static_cast<const typename Decoder::item*>(in), frames,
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

    std::vector<std::shared_ptr<Decoder>> d_decoders;
    bool d_status_tags;
    std::vector<decode_status> d_status;
    const pmt::pmt_t d_iterations_key = pmt::mp("iterations");
    const pmt::pmt_t d_checks_key = pmt::mp("checks_hold");
};

} // namespace

template <class Encoder>
typename stream_encoder<Encoder>::sptr
stream_encoder<Encoder>::make(std::vector<std::shared_ptr<Encoder>> encoders)
{
    return gnuradio::make_block_sptr<stream_encoder_impl<Encoder>>(std::move(encoders));
}

template <class Decoder>
typename stream_decoder<Decoder>::sptr
stream_decoder<Decoder>::make(std::vector<std::shared_ptr<Decoder>> decoders, bool status_tags)
{
    return gnuradio::make_block_sptr<stream_decoder_impl<Decoder>>(std::move(decoders),
                                                                   status_tags);
}

template class stream_encoder<encoder>;
template class stream_encoder<modulator>;
template class stream_decoder<decoder>;
template class stream_decoder<demodulator>;

} // namespace gr::softfec
