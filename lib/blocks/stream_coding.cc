// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/coding.h>

#include "base/names.h"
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

template <class Encoder>
class stream_encoder_impl : public stream_encoder<Encoder>, public framed_block
{
public:
    stream_encoder_impl(std::vector<std::shared_ptr<Encoder>> encoders,
                        const coding_options& options)
        : gr::block("softfec_encoder", io_signature::make(1, 1, 1),
                    io_signature::make(1, 1, sizeof(typename Encoder::item))),
          framed_block(shapes_of(encoders), 1,
                       options.packed ? packed_side::input : packed_side::neither),
          d_encoders(std::move(encoders))
    {
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void process(size_t shape, const void* in, size_t frames,
                 const gr_vector_void_star& outputs) override
    {
        d_encoders[shape]->encode(static_cast<const uint8_t*>(in), frames,
                                  static_cast<typename Encoder::item*>(outputs[0]));
    }

    std::vector<std::shared_ptr<Encoder>> d_encoders;
};

template <class Decoder>
class stream_decoder_impl : public stream_decoder<Decoder>, public framed_block
{
public:
    stream_decoder_impl(std::vector<std::shared_ptr<Decoder>> decoders,
                        const coding_options& options)
        : gr::block(
              "softfec_decoder",
              io_signature::make(
                  1, 1, options.soft == soft_format::floats ? sizeof(typename Decoder::item) : 1),
              all_have_soft_output(decoders) && !options.packed
                  ? io_signature::makev(1, 2, {1, sizeof(float)})
                  : io_signature::make(1, 1, 1)),
          framed_block(shapes_of(decoders), decoders.front()->preferred_batch(),
                       options.packed ? packed_side::output : packed_side::neither),
          d_decoders(std::move(decoders)), d_options(options)
    {
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void process(size_t shape, const void* in, size_t frames,
                 const gr_vector_void_star& outputs) override
    {
        d_status.resize(frames);
        d_corrected.resize(frames);
        decode_any(*d_decoders[shape], d_options.soft, in, frames,
                   {static_cast<uint8_t*>(outputs[0]), d_status.data(),
                    outputs.size() > 1 ? static_cast<float*>(outputs[1]) : nullptr, nullptr,
                    d_options.corrected_bits ? d_corrected.data() : nullptr});
    }

    void tag_frame(size_t frame, uint64_t offset) override
    {
        const auto add = [&](const pmt::pmt_t& key, pmt::pmt_t value) {
            d_tag.offset = offset;
            d_tag.key = key;
            d_tag.value = std::move(value);
            tag_outputs(d_tag);
        };
        if (d_options.status_tags) {
            add(d_iterations_key, pmt::from_long(d_status[frame].iterations));
            add(d_checks_key, pmt::from_bool(d_status[frame].checks_hold));
        }
        if (d_options.corrected_bits)
            add(d_corrected_key, pmt::from_long(d_corrected[frame]));
    }

    std::vector<std::shared_ptr<Decoder>> d_decoders;
    coding_options d_options;
    std::vector<decode_status> d_status;
    std::vector<int> d_corrected;
    tag_t d_tag;
    const pmt::pmt_t d_iterations_key = pmt::mp("iterations");
    const pmt::pmt_t d_checks_key = pmt::mp("checks_hold");
    const pmt::pmt_t d_corrected_key = pmt::mp("corrected_bits");
};

} // namespace

soft_format parse_soft_format(const std::string& name)
{
    constexpr std::array<named<soft_format>, 3> names{{{"float", soft_format::floats},
                                                       {"int8", soft_format::int8},
                                                       {"uint8", soft_format::uint8}}};
    return value_named("kind of soft bit", name, names);
}

template <class Encoder>
auto stream_encoder<Encoder>::make(std::vector<std::shared_ptr<Encoder>> encoders) -> sptr
{
    return make_with(std::move(encoders), {});
}

template <class Encoder>
auto stream_encoder<Encoder>::make_with(std::vector<std::shared_ptr<Encoder>> encoders,
                                        const coding_options& options) -> sptr
{
    return gnuradio::make_block_sptr<stream_encoder_impl<Encoder>>(std::move(encoders), options);
}

template <class Decoder>
auto stream_decoder<Decoder>::make(std::vector<std::shared_ptr<Decoder>> decoders, bool status_tags)
    -> sptr
{
    coding_options options;
    options.status_tags = status_tags;
    return make_with(std::move(decoders), options);
}

template <class Decoder>
auto stream_decoder<Decoder>::make_with(std::vector<std::shared_ptr<Decoder>> decoders,
                                        const coding_options& options) -> sptr
{
    check_decoders(decoders, options);
    return gnuradio::make_block_sptr<stream_decoder_impl<Decoder>>(std::move(decoders), options);
}

template class stream_encoder<encoder>;
template class stream_encoder<modulator>;
template class stream_decoder<decoder>;
template class stream_decoder<demodulator>;

} // namespace gr::softfec
