// SPDX-License-Identifier: GPL-3.0-or-later
// The Python package wraps these in classes with friendlier arguments and docstrings.

#include "bindings.h"

#include "blocks/coding/bit_error_meter.h"

#include <gnuradio/softfec/blocks/channel.h>
#include <gnuradio/softfec/blocks/coding.h>
#include <gnuradio/softfec/blocks/frame_error_meter.h>
#include <gnuradio/softfec/blocks/modem.h>
#include <gnuradio/softfec/blocks/pdu_coding.h>

namespace gr::softfec::python {
namespace {

template <class Block>
void bind_stream_coder(py::module_& module, const char* name)
{
    block_class<Block>(module, name)
        .def(py::init(&Block::make_with))
        .def("dropped_items", &Block::dropped_items,
             "How many input items belonged to no whole frame of a known code.");
}

void bind_coding_blocks(py::module_& module)
{
    py::class_<coding_options>(module, "coding_options")
        .def(py::init([](bool packed, const std::string& soft, bool corrected_bits,
                         bool status_tags, bool soft_output, const std::string& length_key,
                         bool packets_start_frames) {
                 return coding_options{
                     packed,     parse_soft_format(soft), corrected_bits, status_tags, soft_output,
                     length_key, packets_start_frames};
             }),
             "packed"_a = false, "soft"_a = "float", "corrected_bits"_a = false,
             "status_tags"_a = true, "soft_output"_a = false, "length_key"_a = "packet_len",
             "packets_start_frames"_a = false);
    bind_stream_coder<encoder_bb>(module, "encoder_bb");
    bind_stream_coder<decoder_fb>(module, "decoder_fb");
    bind_stream_coder<modulator_bc>(module, "modulator_bc");
    bind_stream_coder<demodulator_cb>(module, "demodulator_cb");
    block_class<pdu_coder>(module, "pdu_coder")
        .def(py::init(&pdu_coder::make_encoder_with))
        .def(py::init(&pdu_coder::make_decoder_with))
        .def(py::init(
            [](const std::vector<std::shared_ptr<modulator>>& coders,
               const coding_options& /*options*/) { return pdu_coder::make_modulator(coders); }))
        .def(py::init([](const std::vector<std::shared_ptr<demodulator>>& coders,
                         const coding_options& options) {
            return pdu_coder::make_demodulator(coders, options.soft_output);
        }))
        .def(py::init([](const py::object& code) {
            return pdu_coder::make_packet_encoder(to_any_code(code));
        }))
        .def(py::init([](const py::object& code, const std::string& text,
                         const py::dict& settings) {
            return pdu_coder::make_packet_decoder(to_any_code(code), to_options(text, settings));
        }))
        .def("rejected_messages", &pdu_coder::rejected_messages,
             "How many messages were bad, or found no room.");
}

} // namespace

void bind_blocks(py::module_& module)
{
    bind_coding_blocks(module);
    block_class<frame_error_meter>(module, "frame_error_meter")
        .def(py::init(&frame_error_meter::make_for_crc))
        .def("counts", &frame_error_meter::counts, "The frames received and lost so far.");
    block_class<bit_error_meter>(module, "bit_error_meter")
        .def(py::init(&bit_error_meter::make))
        .def("_counts", &bit_error_meter::counts);

    block_class<channel_cc>(module, "channel_cc")
        .def(py::init(&channel_cc::make))
        .def("_set_taps", &channel_cc::set_taps)
        .def("noise_variance", &channel_cc::noise_variance, "The variance of the complex noise.")
        .def("set_noise_variance", &channel_cc::set_noise_variance, "variance"_a,
             "Changes that, also while the flowgraph runs.");

    block_class<qam_mapper_bc>(module, "qam_mapper_bc")
        .def(py::init(&qam_mapper_bc::make))
        .def(py::init(&qam_mapper_bc::make_for_points));
    block_class<qam_demapper_cf>(module, "qam_demapper_cf")
        .def(py::init(&qam_demapper_cf::make))
        .def(py::init(&qam_demapper_cf::make_for_points))
        .def(py::init(&qam_demapper_cf::make_for_symbols))
        .def("noise_variance", &qam_demapper_cf::noise_variance,
             "The variance of the complex noise.")
        .def("set_noise_variance", &qam_demapper_cf::set_noise_variance, "variance"_a,
             "Changes that, also while the flowgraph runs.");
}

} // namespace gr::softfec::python
