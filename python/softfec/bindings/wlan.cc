// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "phy/wlan/format/mode_changes.h"
#include "phy/wlan/layer.h"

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
                      std::optional<double> guard_us, std::optional<int> ltf, int extension_us,
                      int streams, bool stbc, int midambles, bool short_preamble)
{
    const packet_mode mode =
        changed({}, {format, mcs, coding, short_guard, aggregated, bandwidth, guard_us, ltf,
                     extension_us, streams, stbc, midambles, short_preamble});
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
    const std::string more =
        (mode.streams > 1 ? ", streams=" + std::to_string(mode.streams) : "") +
        (mode.stbc ? ", stbc=True" : "") + (mode.short_preamble ? ", short_preamble=True" : "") +
        (mode.midamble_period != 0 ? ", midambles=" + std::to_string(mode.midamble_period) : "");
    return py::str("wlan_mode('{}', {}, '{}', bandwidth={}{}{})")
        .format(to_string(mode.format), mode.mcs, to_string(mode.coding), mode.bandwidth_mhz,
                details, more);
}

py::tuple state_of(const packet_mode& mode)
{
    return py::make_tuple(to_string(mode.format), mode.mcs, to_string(mode.coding),
                          mode.short_guard, mode.aggregated, mode.bandwidth_mhz, mode.he.guard_ns,
                          mode.he.ltf_size, mode.he.extension_us, mode.streams, mode.stbc,
                          mode.midamble_period, mode.short_preamble);
}

packet_mode from_state(const py::tuple& state)
{
    // A pickle from before the last four entries lacks them.
    const py::object whole =
        state.size() == 9 ? state + py::make_tuple(1, false, 0, false) : py::object(state);
    const auto [format, mcs, coding, short_guard, aggregated, bandwidth, guard, ltf, extension,
                streams, stbc, midambles, short_preamble] =
        whole.cast<std::tuple<std::string, int, std::string, bool, bool, int, int, int, int, int,
                              bool, int, bool>>();
    const packet_mode mode{parse_packet_format(format),
                           mcs,
                           parse_channel_coding(coding),
                           short_guard,
                           aggregated,
                           bandwidth,
                           {guard, ltf, extension},
                           streams,
                           stbc,
                           midambles,
                           short_preamble};
    validate(mode);
    return mode;
}

void bind_mode(py::module_& module)
{
    py::class_<packet_mode>(
        module, "wlan_mode",
        "How a packet carries its data. Each argument is an attribute too.\n\n"
        "Args:\n"
        "    format: legacy, ht, vht, he, or dsss for 802.11b.\n"
        "    mcs: The number of the modulation and coding scheme. For dsss, 0 to 3\n"
        "        are 1, 2, 5.5 and 11 Mb/s.\n"
        "    coding: bcc or ldpc; the latter is the default for HE.\n"
        "    short_guard: A guard interval of 0.4 us, in HT and VHT.\n"
        "    aggregated: Whether an HT packet holds an A-MPDU.\n"
        "    bandwidth: In MHz.\n"
        "    guard_us: For HE, the guard interval: 0.8, 1.6 or 3.2 us.\n"
        "    ltf: For HE, the size of the long training field: 1, 2 or 4.\n"
        "    extension_us: For HE, the packet extension: up to 16 us.\n"
        "    streams: 1, or 2 from two antennas.\n"
        "    stbc: Codes one stream over two antennas.\n"
        "    midambles: For HE, trains again after 10 or 20 symbols; 0 for never.\n"
        "    short_preamble: For dsss.")
        .def(py::init(&make_mode), "format"_a = "ht", "mcs"_a = 0, "coding"_a = py::none(),
             py::kw_only(), "short_guard"_a = false, "aggregated"_a = false, "bandwidth"_a = 20,
             "guard_us"_a = py::none(), "ltf"_a = py::none(), "extension_us"_a = 0, "streams"_a = 1,
             "stbc"_a = false, "midambles"_a = 0, "short_preamble"_a = false)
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
        .def_readonly("streams", &packet_mode::streams)
        .def_readonly("stbc", &packet_mode::stbc)
        .def_readonly("midambles", &packet_mode::midamble_period)
        .def_readonly("short_preamble", &packet_mode::short_preamble)
        .def_readonly("aggregated", &packet_mode::aggregated)
        .def_property_readonly("megabits_per_second", megabits_per_second,
                               "The rate of the data field.");
}

py::object channel_of(const frame& found)
{
    const py::object flat = to_array(found.channel);
    const size_t tones = found.subcarriers.size();
    return found.channel.size() == tones
               ? flat
               : flat.attr("reshape")(-1, space_time_streams(found.mode), tones);
}

std::vector<frame> push_by_antenna(receiver& self, const input_array<sample>& samples)
{
    if (samples.ndim() != 2)
        throw py::value_error("the samples need a row for each antenna");
    std::vector<const sample*> rows(samples.shape(0));
    for (size_t row = 0; row < rows.size(); ++row)
        rows[row] = samples.data() + row * samples.shape(1);
    const exclusive_use released(&self);
    return self.push_by_antenna(rows, samples.shape(1));
}

void bind_frame(py::module_& module)
{
    py::class_<frame>(module, "wlan_frame",
                      "A received frame, and what was measured of its packet.")
        .def_property_readonly(
            "data", [](const frame& self) { return to_python(self.bytes); },
            "Its bytes, with the check sequence.")
        .def("__repr__",
             [](const frame& self) {
                 return py::str("<wlan_frame at sample {}: {} bytes, {} MCS {}, SNR {:.1f} dB>")
                     .format(self.sample, self.bytes.size(), to_string(self.mode.format),
                             self.mode.mcs, self.snr_db);
             })
        .def_readonly("mode", &frame::mode, "The wlan_mode of its packet.")
        .def_readonly("sample", &frame::sample, "The number of its first sample in the input.")
        .def_readonly("samples", &frame::samples, "The length of its packet, in samples.")
        .def_readonly("snr_db", &frame::snr_db,
                      "Signal power over the noise in the packet's bandwidth, in dB.")
        .def_readonly("cfo_hz", &frame::cfo_hz, "The carrier offset, in Hz.")
        .def_readonly("offset_hz", &frame::offset_hz, "Where its channel lies in the input, in Hz.")
        .def_property_readonly(
            "fcs_ok", [](const frame& self) { return self.fcs_ok.value_or(true); },
            "Whether its check sequence holds; false only with keep_bad.")
        .def_property_readonly(
            "subcarriers", [](const frame& self) { return to_array(self.subcarriers); },
            "The numbers of those in use, lowest first.")
        .def_property_readonly(
            "channel", channel_of,
            "A complex gain for each subcarrier. With several antennas or streams,\n"
            "the axes are the antenna, the stream and the subcarrier.");
}

void bind_receiver(py::module_& module)
{
    py::class_<receiver>(module, "wlan_receiver")
        .def(py::init([](const py::dict& values) {
            return std::make_unique<receiver>(settings_from(to_options("", values)));
        }))
        .def("_push_by_antenna", push_by_antenna)
        .def(
            "flush",
            [](receiver& self) {
                const exclusive_use released(&self);
                return self.flush();
            },
            "Ends the stream, and returns its last frames.")
        .def(
            "counters",
            [](receiver& self) {
                const exclusive_use released(&self);
                return self.counters();
            },
            "How far packets got, and why they were dropped.");
}

py::object transmit(transmitter& self, const std::vector<py::buffer>& frames,
                    const packet_mode& mode)
{
    std::vector<byte_string> bytes(frames.size());
    std::transform(frames.begin(), frames.end(), bytes.begin(), to_byte_string);
    const auto packet = [&] {
        const exclusive_use released(&self);
        return self.transmit_by_antenna(bytes, mode);
    }();
    if (packet.size() == 1)
        return to_array(packet.front());
    return py::module_::import("numpy").attr("stack")(
        py::make_tuple(to_array(packet[0]), to_array(packet[1])));
}

} // namespace

void bind_wlan(py::module_& module)
{
    bind_mode(module);
    bind_frame(module);
    bind_receiver(module);

    module.def(
        "with_fcs",
        [](const py::buffer& data) { return to_python(with_fcs(to_byte_string(data))); }, "frame"_a,
        "The frame with its check sequence appended.\n\n"
        "Args:\n"
        "    frame: The bytes of a MAC header and a body.");

    py::class_<transmitter>(
        module, "wlan_transmitter",
        "Makes Wi-Fi packets with unit mean power.\n\n"
        "Args:\n"
        "    scrambler_seed: That of the first packet, from 1 to 127; it then counts up.\n"
        "    sample_rate: In Hz; by default each packet's bandwidth.")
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
            "The samples of a packet, in two rows if two antennas send it. The frame is sent as "
            "given: see with_fcs.")
        .def("transmit", transmit, "frames"_a, "mode"_a,
             "An aggregated packet with several frames.");

    py::class_<pcap_writer>(
        module, "pcap_writer",
        "Writes frames to a pcap file with radiotap headers.\n\n"
        "Args:\n"
        "    path: The file; '-' is standard output.\n"
        "    frequency: The centre of the channel in Hz, or 0 if it is not known.")
        .def(py::init<std::filesystem::path, double>(), "path"_a, "frequency"_a = 0.0)
        .def("write", py::overload_cast<const frame&>(&pcap_writer::write), "frame"_a,
             "Adds a wlan_frame.")
        .def("flush", &pcap_writer::flush, "Writes what is still buffered.");
}

} // namespace gr::softfec::python
