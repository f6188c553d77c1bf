// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "phy/wlan/mode_changes.h"

#include <gnuradio/softfec/wlan/pcap_writer.h>
#include <gnuradio/softfec/wlan/transmitter.h>

#include <pybind11/stl/filesystem.h>

#include <algorithm>
#include <filesystem>
#include <tuple>

namespace gr::softfec::python {
namespace {

using namespace wlan;
using sample = std::complex<float>;

packet_mode make_mode(const std::string& format, int mcs, const std::optional<std::string>& coding,
                      bool short_guard, bool aggregated, int bandwidth,
                      std::optional<double> guard_us, std::optional<int> ltf, int extension_us)
{
    const packet_mode mode = changed(
        {}, {format, mcs, coding, short_guard, aggregated, bandwidth, guard_us, ltf, extension_us});
    validate(mode);
    return mode;
}

/// As the call that makes it.
py::str repr_of(const packet_mode& mode)
{
    const py::str details =
        mode.format == packet_format::he
            ? py::str(", guard_us={}, ltf={}, extension_us={}")
                  .format(guard_ns(mode) / 1e3, mode.he.ltf_size, mode.he.extension_us)
            : py::str("{}{}").format(
                  mode.short_guard ? ", short_guard=True" : "",
                  mode.aggregated && mode.format == packet_format::ht ? ", aggregated=True" : "");
    return py::str("wlan_mode('{}', {}, '{}', bandwidth={}{})")
        .format(to_string(mode.format), mode.mcs, to_string(mode.coding), mode.bandwidth_mhz,
                details);
}

py::tuple state_of(const packet_mode& mode)
{
    return py::make_tuple(to_string(mode.format), mode.mcs, to_string(mode.coding),
                          mode.short_guard, mode.aggregated, mode.bandwidth_mhz, mode.he.guard_ns,
                          mode.he.ltf_size, mode.he.extension_us);
}

packet_mode from_state(const py::tuple& state)
{
    const auto [format, mcs, coding, short_guard, aggregated, bandwidth, guard, ltf, extension] =
        state.cast<std::tuple<std::string, int, std::string, bool, bool, int, int, int, int>>();
    const packet_mode mode{parse_packet_format(format),
                           mcs,
                           parse_channel_coding(coding),
                           short_guard,
                           aggregated,
                           bandwidth,
                           {guard, ltf, extension}};
    validate(mode);
    return mode;
}

void bind_mode(py::module_& module)
{
    py::class_<packet_mode>(
        module, "wlan_mode",
        "How a packet carries its data.\n\n"
        "format: legacy, ht, vht or he. coding: bcc or ldpc (the default for HE). bandwidth: in "
        "MHz.\n"
        "For HE, guard_us is 0.8, 1.6 or 3.2, ltf is 1, 2 or 4, and extension_us up to 16.")
        .def(py::init(&make_mode), "format"_a = "ht", "mcs"_a = 0, "coding"_a = py::none(),
             py::kw_only(), "short_guard"_a = false, "aggregated"_a = false, "bandwidth"_a = 20,
             "guard_us"_a = py::none(), "ltf"_a = py::none(), "extension_us"_a = 0)
        .def("__repr__", repr_of)
        .def(py::pickle(&state_of, &from_state))
        .def_readonly("bandwidth", &packet_mode::bandwidth_mhz)
        .def_property_readonly("guard_us",
                               [](const packet_mode& self) { return guard_ns(self) / 1e3; })
        .def_property_readonly("ltf",
                               [](const packet_mode& self) {
                                   return self.format == packet_format::he
                                              ? std::optional(self.he.ltf_size)
                                              : std::nullopt;
                               })
        .def_property_readonly("extension_us",
                               [](const packet_mode& self) { return self.he.extension_us; })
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
        .def("__repr__",
             [](const frame& self) {
                 return py::str("<wlan_frame at sample {}: {} bytes, {} MCS {}, SNR {:.1f} dB>")
                     .format(self.sample, self.bytes.size(), to_string(self.mode.format),
                             self.mode.mcs, self.snr_db);
             })
        .def_readonly("mode", &frame::mode)
        .def_readonly("sample", &frame::sample)
        .def_readonly("samples", &frame::samples)
        .def_readonly("snr_db", &frame::snr_db)
        .def_readonly("cfo_hz", &frame::cfo_hz)
        .def_property_readonly("channel", [](const frame& self) { return to_array(self.channel); });

    py::class_<receiver_settings>(module, "wlan_settings")
        .def(py::init([](std::optional<double> sample_rate, int bandwidth, int ldpc_iterations,
                         const std::string& conv_decoder, const std::string& conv_method,
                         const std::string& simd) {
                 return receiver_settings{ldpc_iterations,
                                          parse_instruction_set(simd),
                                          conv::parse_decoding_rule(conv_decoder),
                                          conv::parse_method(conv_method),
                                          sample_rate.value_or(0),
                                          bandwidth};
             }),
             "sample_rate"_a = py::none(), "bandwidth"_a = 20,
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

    py::class_<transmitter>(module, "wlan_transmitter", "Makes Wi-Fi packets with unit mean power.")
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
