// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/coding.h>

#include "base/names.h"
#include "blocks/coding/code_list.h"
#include "blocks/flow/framed_block.h"
#include "codes/shared/elastic_coder.h"

#include <type_traits>
#include <utility>

namespace gr::softfec {
namespace {

framed_block::frame_shape shape_of_stream(const std::string& name, elastic_coder& stream)
{
    const auto [steps, sent] = stream.sizes().period();
    const endless_decoder* endless = stream.endless();
    if (!endless)
        return {name, steps, sent};
    return {name, sent, steps, stream.sizes().sent_in(endless->lookahead()),
            endless->stride() / steps};
}

template <class Coder>
std::vector<framed_block::frame_shape> shapes_of(const std::vector<std::shared_ptr<Coder>>& coders)
{
    check_code_list(coders);
    std::vector<framed_block::frame_shape> shapes;
    for (const auto& coder : coders) {
        shapes.push_back({coder->name(), coder->k(), coder->n()});
        if (std::is_base_of_v<basic_decoder<typename Coder::item>, Coder>)
            std::swap(shapes.back().in, shapes.back().out);
        if (elastic_coder* stream = stream_of(*coder)) {
            if (coders.size() > 1)
                reject(coder->name(),
                       " is a stream, so a block cannot switch between it and other codes");
            shapes.back() = shape_of_stream(coder->name(), *stream);
        }
    }
    return shapes;
}

/// What `make` promises: no item is added to a stream, or lost, for the sake of a length tag.
coding_options with_frames_running_on()
{
    coding_options options;
    options.packets_start_frames = false;
    return options;
}

template <class Encoder>
class stream_encoder_impl : public stream_encoder<Encoder>, public framed_block
{
public:
    stream_encoder_impl(std::vector<std::shared_ptr<Encoder>> encoders,
                        const coding_options& options)
        : gr::block("softfec_encoder", io_signature::make(1, 1, 1),
                    io_signature::make(1, 1, sizeof(typename Encoder::item))),
          framed_block(shapes_of(encoders), 1, message_side::input, options),
          d_encoders(std::move(encoders))
    {
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void process(size_t shape, const void* in, size_t frames, size_t /*ahead*/,
                 const gr_vector_void_star& outputs) override
    {
        const auto* bits = static_cast<const uint8_t*>(in);
        if (d_stream)
            d_stream->carry_on(bits, frames * d_stream->sizes().period().numerator,
                               static_cast<uint8_t*>(outputs[0]));
        else
            d_encoders[shape]->encode(bits, frames,
                                      static_cast<typename Encoder::item*>(outputs[0]));
    }

    void restart() override
    {
        if (d_stream)
            d_stream->restart_stream();
    }

    std::vector<std::shared_ptr<Encoder>> d_encoders;
    elastic_coder* d_stream = stream_of(*d_encoders.front());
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
                       message_side::output, options),
          d_decoders(std::move(decoders)), d_options(options)
    {
        if (d_stream && options.corrected_bits)
            reject("a stream has no frames in which to count corrected_bits");
    }

    uint64_t dropped_items() const override { return dropped(); }

private:
    void restart() override
    {
        if (d_stream)
            d_stream->restart_stream();
    }

    void follow_stream(const void* in, size_t periods, size_t ahead, uint8_t* out)
    {
        const auto [steps, sent] = d_stream->sizes().period();
        const auto carry_on = [&, bits = periods * steps,
                               steps_ahead = ahead / sent * steps](const auto* first) {
            d_stream->endless()->carry_on(first, bits, steps_ahead, out);
        };
        if (d_options.soft == soft_format::floats)
            carry_on(static_cast<const float*>(in));
        else if (d_options.soft == soft_format::int8)
            carry_on(static_cast<const int8_t*>(in));
        else
            carry_on(static_cast<const uint8_t*>(in));
    }

    void process(size_t shape, const void* in, size_t frames, size_t ahead,
                 const gr_vector_void_star& outputs) override
    {
        if (d_stream)
            return follow_stream(in, frames, ahead, static_cast<uint8_t*>(outputs[0]));
        d_status.resize(frames);
        d_corrected.resize(frames);
        decode_any(*d_decoders[shape], d_options.soft, in, frames,
                   {static_cast<uint8_t*>(outputs[0]), d_status.data(),
                    outputs.size() > 1 ? static_cast<float*>(outputs[1]) : nullptr, nullptr,
                    d_options.corrected_bits ? d_corrected.data() : nullptr});
    }

    /// Saves an allocation for each frame.
    pmt::pmt_t shared_number(size_t value)
    {
        if (value >= d_numbers.size())
            return pmt::from_long(static_cast<long>(value));
        if (!d_numbers[value])
            d_numbers[value] = pmt::from_long(static_cast<long>(value));
        return d_numbers[value];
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
            add(d_iterations_key, shared_number(d_status[frame].iterations));
            add(d_checks_key, pmt::from_bool(d_status[frame].checks_hold));
        }
        if (d_options.corrected_bits)
            add(d_corrected_key, pmt::from_long(d_corrected[frame]));
    }

    std::vector<std::shared_ptr<Decoder>> d_decoders;
    elastic_coder* d_stream = stream_of(*d_decoders.front());
    coding_options d_options;
    std::vector<decode_status> d_status;
    std::vector<int> d_corrected;
    std::array<pmt::pmt_t, 64> d_numbers;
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
    return make_with(std::move(encoders), with_frames_running_on());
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
    coding_options options = with_frames_running_on();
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
