// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/softfec/channel/channel.h>

namespace gr::softfec::python {
namespace {

using sample = std::complex<float>;

py::object apply_channel(channel& self, const input_array<sample>& samples, bool with_gains)
{
    std::vector<py::ssize_t> shape(samples.shape(), samples.shape() + samples.ndim());
    py::array_t<sample> received(shape);
    if (self.taps() > 1)
        shape.push_back(static_cast<py::ssize_t>(self.taps()));
    py::array_t<sample> gains(with_gains ? shape : std::vector<py::ssize_t>{0});
    sample* out = received.mutable_data();
    sample* gains_out = with_gains ? gains.mutable_data() : nullptr;
    {
        const exclusive_use released(&self);
        self.apply(samples.data(), samples.size(), out, gains_out);
    }
    return with_gains ? py::object(py::make_tuple(received, gains)) : received;
}

} // namespace

void bind_channel(py::module_& module)
{
    py::class_<fading_settings>(module, "fading_settings")
        .def(py::init(&parse_fading))
        .def_property_readonly("model",
                               [](const fading_settings& self) { return to_string(self.model); })
        .def_readonly("k", &fading_settings::k)
        .def_readonly("m", &fading_settings::m)
        .def_readonly("beta", &fading_settings::beta)
        .def_readonly("omega", &fading_settings::omega)
        .def_readonly("doppler", &fading_settings::doppler);

    py::class_<channel_tap>(module, "channel_tap")
        .def(py::init([](const std::string& spec, double delay, double power_db) {
            return make_tap(parse_fading(spec), delay, power_db);
        }));
    module.def("parse_channel", &parse_channel);

    py::class_<channel>(module, "channel")
        .def(py::init<const std::vector<channel_tap>&, float, uint64_t>())
        .def_property("noise_variance", &channel::noise_variance, &channel::set_noise_variance,
                      "The variance of the complex noise; it can be set.")
        .def_property_readonly("taps", &channel::taps, "The number of paths.")
        .def_property_readonly("latency", &channel::latency,
                               "The samples added to every delay, if one lies between samples.")
        .def("apply", apply_channel, "samples"_a, py::kw_only(), "with_gains"_a = false,
             "The next output samples. With gains, a pair; several taps add an axis to the gains.");
}

} // namespace gr::softfec::python
