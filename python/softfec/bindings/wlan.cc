// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/softfec/wlan/pcap_writer.h>
#include <gnuradio/softfec/wlan/transmitter.h>

#include <pybind11/stl/filesystem.h>

namespace gr::softfec::python {
namespace {

using namespace wlan;
using sample = std::complex<float>;

void bind_mode(py::module_& module)
{
    py::class_<packet_mode>(
        module, "wlan_mode",
        "How a packet carries its data: format 'legacy' or 'ht', coding 'bcc' or 'ldpc'.")
        .def(py::init([](const std::string& format, int mcs, const std::string& coding,
                         bool short_guard, bool aggregated) {
                 const packet_mode mode{parse_packet_format(format), mcs,
                                        parse_channel_coding(coding), short_guard, aggregated};
                 validate(mode);
                 return mode;
             }),
             "format"_a = "ht", "mcs"_a = 0, "coding"_a = "bcc", py::kw_only(),
             "short_guard"_a = false, "aggregated"_a = false)
        .def_property_readonly("format",
                               [](const packet_mode& self) { return to_string(self.format); })
        .def_readonly("mcs", &packet_mode::mcs)
        .def_property_readonly("coding",
                               [](const packet_mode& self) { return to_string(self.coding); })
        .def_readonly("short_guard", &packet_mode::short_guard)
        .def_readonly("aggregated", &packet_mode::aggregated)
        .def_property_readonly("megabits_per_second", megabits_per_second);
}

void bind_receiver(py::module_& module)
{
    py::class_<frame>(module, "wlan_frame",
                      "A frame whose check sequence holds; `data` includes it.")
        .def_property_readonly("data", [](const frame& self) { return to_python(self.bytes); })
        .def_readonly("mode", &frame::mode)
        .def_readonly("sample", &frame::sample)
        .def_readonly("samples", &frame::samples)
        .def_readonly("snr_db", &frame::snr_db)
        .def_readonly("cfo_hz", &frame::cfo_hz)
        .def_property_readonly("channel", [](const frame& self) { return to_array(self.channel); });

    py::class_<receiver_settings>(module, "wlan_settings")
        .def(py::init([](double sample_rate, int ldpc_iterations, const std::string& conv_decoder,
                         const std::string& conv_method, const std::string& simd) {
                 return receiver_settings{ldpc_iterations, parse_instruction_set(simd),
                                          conv::parse_decoding_rule(conv_decoder),
                                          conv::parse_method(conv_method), sample_rate};
             }),
             "sample_rate"_a = wlan::sample_rate,
             "ldpc_iterations"_a = receiver_settings().ldpc_iterations,
             "conv_decoder"_a = "viterbi", "conv_method"_a = "auto", "simd"_a = "auto");
    py::class_<receiver> type(module, "wlan_receiver");
    type.def(py::init<receiver_settings>());
    bind_stream_receiver(type);
}

py::array_t<sample> transmit(transmitter& self, const std::vector<py::buffer>& frames,
                             const packet_mode& mode)
{
    std::vector<byte_string> bytes(frames.size());
    std::transform(frames.begin(), frames.end(), bytes.begin(), to_byte_string);
    return to_array([&] {
        const exclusive_use released(&self);
        return self.transmit(bytes, mode);
    }());
}

} // namespace

void bind_wlan(py::module_& module)
{
    bind_mode(module);
    bind_receiver(module);

    module.def(
        "with_fcs",
        [](const py::buffer& data) { return to_python(with_fcs(to_byte_string(data))); }, "frame"_a,
        "The frame with its check sequence appended.");

    py::class_<transmitter>(module, "wlan_transmitter",
                            "Makes 802.11a/g/n packets with unit mean power.")
        .def(py::init([](int scrambler_seed, std::optional<double> sample_rate) {
                 auto made = std::make_unique<transmitter>(scrambler_seed);
                 made->set_sample_rate(sample_rate.value_or(0));
                 return made;
             }),
             "scrambler_seed"_a = 0x5d, py::kw_only(), "sample_rate"_a = py::none())
        .def(
            "transmit",
            [](transmitter& self, const py::buffer& data, const packet_mode& mode) {
                return transmit(self, {data}, mode);
            },
            "frame"_a, "mode"_a,
            "The samples of a packet. The frame is sent as given: see with_fcs.")
        .def("transmit", transmit, "frames"_a, "mode"_a,
             "An aggregated packet with several frames.");

    py::class_<pcap_writer>(module, "pcap_writer",
                            "Writes frames to a pcap file with radiotap headers.")
        .def(py::init<std::filesystem::path, double>(), "path"_a, "frequency"_a = 0.0)
        .def("write", py::overload_cast<const frame&>(&pcap_writer::write), "frame"_a)
        .def("flush", &pcap_writer::flush);
}

} // namespace gr::softfec::python
