// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/softfec/conv/code.h>

namespace gr::softfec::python {

void bind_conv(py::module_& module)
{
    using conv::code;
    py::class_<code>(module, "conv_code",
                     "The 802.11 convolutional code, on frames of k bits with a zero tail.")
        .def(py::init<const std::string&, size_t>(), "spec"_a = "conv-1/2", "k"_a = 1024)
        .def_property_readonly("name", &code::name)
        .def_property_readonly("k", &code::k)
        .def_property_readonly("n", &code::n)
        .def("__repr__", [](const code& self) {
            return py::str("<conv_code {}: n={}, k={}>").format(self.name(), self.n(), self.k());
        });

    module.def(
        "conv_encoder",
        [](const code& which) -> std::shared_ptr<encoder> { return conv::make_encoder(which); },
        "code"_a, "An encoder for NumPy arrays.");
    module.def(
        "conv_decoder",
        [](const code& which, const std::string& simd) -> std::shared_ptr<decoder> {
            return conv::make_decoder(which, {parse_instruction_set(simd)});
        },
        "code"_a, py::kw_only(), "simd"_a = "auto", "A soft Viterbi decoder for NumPy arrays.");
}

} // namespace gr::softfec::python
