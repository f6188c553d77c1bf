// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/softfec/blocks/satellite.h>

namespace gr::softfec::python {
namespace {

template <class Frame>
py::class_<Frame> bind_frame(py::module_& module, const char* name, const char* doc)
{
    return py::class_<Frame>(module, name, doc)
        .def_property_readonly(
            "data", [](const Frame& self) { return to_python(self.data); }, "Its bytes.")
        .def_readonly("sample", &Frame::sample, "The number of its first sample in the input.")
        .def_readonly("samples", &Frame::samples, "Its length, in samples.")
        .def_readonly("cfo_hz", &Frame::cfo_hz, "The carrier offset, in Hz.")
        .def("__repr__", [name](const Frame& self) {
            return py::str("<{}: {} bytes at sample {}>")
                .format(name, self.data.size(), self.sample);
        });
}

template <class Transmitter>
py::class_<Transmitter> bind_transmitter(py::module_& module, const char* name)
{
    const auto run = [](Transmitter& self, const auto& step) {
        return to_array([&] {
            const exclusive_use released(&self);
            return step();
        }());
    };
    return py::class_<Transmitter>(module, name)
        .def(
            "transmit",
            [run](Transmitter& self, const py::buffer& data) {
                return run(self,
                           [&self, bytes = to_byte_string(data)] { return self.transmit(bytes); });
            },
            "data"_a, "The next samples. The last few come with the next call, or with flush().")
        .def(
            "flush", [run](Transmitter& self) { return run(self, [&] { return self.flush(); }); },
            "Ends the signal, and returns its last samples.")
        .def("_enqueue",
             [](Transmitter& self, const py::buffer& data) {
                 const std::vector<uint8_t> bytes = to_byte_string(data);
                 const exclusive_use released(&self);
                 return self.enqueue(bytes);
             })
        .def("_enqueue_end",
             [](Transmitter& self) {
                 const exclusive_use released(&self);
                 return self.enqueue_end();
             })
        .def("_dequeue", [run](Transmitter& self, size_t samples) {
            return run(self, [&] { return self.dequeue(samples); });
        });
}

void bind_ccsds(py::module_& module)
{
    using namespace ccsds;
    py::class_<settings>(module, "ccsds_settings")
        .def(py::init([](const std::string& scheme, double sample_rate, double symbol_rate,
                         std::optional<double> offset, const std::string& code,
                         const std::string& outer, size_t frame_bytes, bool differential,
                         size_t randomiser, const std::string& marker, bool marker_in_frame,
                         int threads) {
            return settings{parse_modulation(scheme),
                            sample_rate,
                            symbol_rate,
                            offset,
                            code,
                            outer,
                            frame_bytes,
                            differential,
                            randomiser,
                            marker,
                            marker_in_frame,
                            threads};
        }));
    bind_frame<frame>(module, "ccsds_frame", "A frame, without its parity.")
        .def_readonly("corrected_bytes", &frame::corrected_bytes, "By the Reed-Solomon code.");
    py::class_<receiver> type(module, "ccsds_receiver");
    bind_stream_receiver(type.def(py::init<settings>()));
    bind_transmitter<transmitter>(module, "ccsds_transmitter")
        .def(py::init<settings>())
        .def_property_readonly("frame_bytes", &transmitter::frame_bytes,
                               "The size of a frame without its parity.")
        .def_property_readonly(
            "needs_crc", &transmitter::needs_crc,
            "Whether no code vouches for the frames, so each must end in its CRC-16.");
}

void bind_dvbs2(py::module_& module)
{
    using dvbs2::frame, dvbs2::mode, dvbs2::receiver, dvbs2::transmitter;
    py::class_<dvbs2::signal>(module, "dvbs2_signal")
        .def(py::init<double, double, double, uint32_t, int>());
    py::class_<mode>(module, "dvbs2_mode")
        .def(py::init([](const std::string& name, bool is_short, bool pilots) {
            return mode{dvbs2::parse_modcod(name), is_short, pilots};
        }));
    bind_frame<frame>(module, "dvbs2_frame",
                      "Its whole packets, or for a generic stream the baseband frame.")
        .def_property_readonly(
            "modcod", [](const frame& self) { return self.sent_as.name(); },
            "Its modulation and code rate, such as 'qpsk-1/2'.")
        .def_property_readonly(
            "short", [](const frame& self) { return self.sent_as.is_short; },
            "Whether it had 16200 bits, and not 64800.")
        .def_property_readonly(
            "pilots", [](const frame& self) { return self.sent_as.has_pilots; },
            "Whether it had pilots.")
        .def_readonly("transport_stream", &frame::is_transport_stream,
                      "Whether it is part of a transport stream.")
        .def_readonly("snr_db", &frame::snr_db, "Es/N0, in dB.")
        .def_readonly("iterations", &frame::iterations, "Those of the LDPC decoder.");
    py::class_<receiver> type(module, "dvbs2_receiver");
    bind_stream_receiver(type.def(py::init<dvbs2::signal, std::optional<uint8_t>>()));
    bind_transmitter<transmitter>(module, "dvbs2_transmitter")
        .def(py::init<dvbs2::signal, mode, double>())
        .def("_set_mode", [](transmitter& self, const mode& next) {
            const exclusive_use released(&self);
            self.set_mode(next);
        });
}

} // namespace

void bind_satellite(py::module_& module)
{
    bind_ccsds(module);
    bind_dvbs2(module);
    block_class<satellite_receiver_c>(module, "satellite_receiver_c")
        .def(py::init(&satellite_receiver_c::make_ccsds))
        .def(py::init(&satellite_receiver_c::make_dvbs2))
        .def("counters", &satellite_receiver_c::counters, py::call_guard<py::gil_scoped_release>(),
             "How far frames got, and why they were dropped.");
    block_class<satellite_transmitter_c>(module, "satellite_transmitter_c")
        .def(py::init(&satellite_transmitter_c::make_ccsds))
        .def(py::init(&satellite_transmitter_c::make_dvbs2));
}

} // namespace gr::softfec::python
