// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "sim/modem_scheme.h"
#include "sim/points.h"

#include <gnuradio/softfec/sim/simulator.h>

#include <array>
#include <utility>

namespace gr::softfec::python {

using namespace sim;

void bind_sim(py::module_& module)
{
    using scheme_pointer = std::shared_ptr<scheme>;
    py::class_<scheme, scheme_pointer>(module, "scheme")
        .def_property_readonly("message_bits", &scheme::message_bits)
        .def_property_readonly("spectral_efficiency", &scheme::spectral_efficiency)
        .def("transmit", [](scheme& self, const py::object& values) {
            const auto bits = to_bits(values);
            py::array_t<std::complex<float>> symbols(
                reframed_shape(bits, self.message_bits(), self.symbols()));
            self.transmit(bits.data(), bits.size() / self.message_bits(), symbols.mutable_data());
            return symbols;
        });
    module.def("coded_modulation",
               [](const py::object& code, const std::string& constellation,
                  const std::string& method, const py::dict& settings) -> scheme_pointer {
                   return make_coded_modulation(to_any_code(code), constellation,
                                                parse_demapping(method), to_options("", settings));
               });
    module.def("modem_link",
               [](const py::object& code, const std::string& constellation,
                  const fading_settings& channel, const py::dict& settings) -> scheme_pointer {
                   return make_modem_link(to_any_code(code), constellation, channel,
                                          to_options("", settings));
               });
    module.def("labelling", [](const py::object& code, const std::string& constellation) {
        return mapping_of(to_any_code(code), constellation).name;
    });
    module.def("uncoded",
               [](size_t bits, const std::string& constellation,
                  const std::string& method) -> scheme_pointer {
                   return make_uncoded(bits, parse_modulation(constellation),
                                       parse_demapping(method));
               });

    // A tally travels as a tuple of its five counts.
    using counts = std::array<uint64_t, 5>;
    module.def("confidence_intervals", [](const counts& c, size_t message_bits) {
        const tally total{c[0], c[1], c[2], c[3], c[4]};
        const interval frames = total.frame_error_interval();
        const interval bits = total.bit_error_interval(message_bits);
        return std::array{frames.low, frames.high, bits.low, bits.high};
    });
    py::class_<simulator>(module, "simulator")
        .def(py::init<const std::vector<scheme_pointer>&, const fading_settings&, uint64_t>())
        .def_property_readonly("batch_frames", &simulator::batch_frames)
        .def("run", [](simulator& self, double ebn0_db, uint64_t first_frame, uint64_t frames,
                       uint64_t frame_errors, double seconds) {
            const exclusive_use released(&self);
            const tally t = self.run(ebn0_db, first_frame, {frames, frame_errors, seconds});
            return counts{t.frames, t.frame_errors, t.bit_errors, t.squared_bit_errors,
                          t.iterations};
        });
}

} // namespace gr::softfec::python
