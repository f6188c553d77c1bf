// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/reject.h"
#include "phy/link/code_book.h"

#include <gnuradio/softfec/blocks/link.h>
#include <gnuradio/softfec/link/transmitter.h>

#include <pybind11/stl/filesystem.h>

#include <filesystem>

namespace gr::softfec::python {
namespace {

using namespace link;

code to_code(const py::object& spec)
{
    if (py::isinstance<code>(spec))
        return spec.cast<code>();
    if (py::isinstance<py::str>(spec) || py::hasattr(spec, "__fspath__"))
        return code(spec.cast<std::filesystem::path>().string());
    return code(to_any_code(spec));
}

std::vector<code> to_codes(const py::object& specs)
{
    if (py::isinstance<py::str>(specs) || !py::isinstance<py::iterable>(specs))
        return {to_code(specs)};
    std::vector<code> codes;
    for (const py::handle spec : specs)
        codes.push_back(to_code(py::reinterpret_borrow<py::object>(spec)));
    return codes;
}

void bind_link_blocks(py::module_& module)
{
    block_class<link_receiver_c>(module, "link_synchroniser_c")
        .def(py::init(&link_receiver_c::make_synchroniser))
        .def("counters", &link_receiver_c::counters, py::call_guard<py::gil_scoped_release>(),
             "How far frames got, and why they were dropped.");
    block_class<link_stage>(module, "link_stage")
        .def(py::init(&link_stage::make_demapper))
        .def(py::init([](const py::object& codes, int max_iterations, const std::string& chosen) {
            receiver_settings settings;
            settings.codes = to_codes(codes);
            settings.max_iterations = max_iterations;
            settings.decoder = chosen;
            return link_stage::make_decoder_with(settings);
        }))
        .def("dropped_bursts", &link_stage::dropped_bursts,
             "Those with a bad CRC, and messages that were no burst.");
}

} // namespace

void bind_link(py::module_& module)
{
    py::class_<code>(module, "link_code",
                     "A code that the header of a link burst can name.\n\n"
                     "Args:\n"
                     "    spec: One of names(), any other SPEC, or a code.")
        .def(py::init(&to_code), "spec"_a)
        .def_static("names", &link::code_names, "The codes that every receiver knows.")
        .def_property_readonly("name", &code::name, "The code's name.")
        .def_property_readonly("k", &code::k, "The message bits of a codeword.")
        .def("__repr__",
             [](const code& self) {
                 return py::str("<link_code {}: k={}>").format(self.name(), self.k());
             })
        .def(py::pickle(
            [](const code& self) {
                const py::object own = to_python(self.description().code);
                return py::make_tuple(own.is_none() ? py::str(self.name()) : own,
                                      self.description().number);
            },
            [](const py::tuple& state) {
                code restored = to_code(state[0]);
                if (restored.description().number != state[1].cast<uint16_t>())
                    reject("pickle the code of ", restored.name(),
                           " itself, and not its link_code");
                return restored;
            }));
    module.def("link_codes", to_codes);

    py::class_<transmitter>(module, "link_transmitter",
                            "Makes the bursts of the link, with unit mean power.\n\n"
                            "Args:\n"
                            "    samples_per_symbol: From 1.4 to 512; it need not be whole.\n"
                            "    interleave: Spreads the code bits over the whole burst.")
        .def(py::init([](double samples_per_symbol, bool interleave) {
                 auto made = std::make_unique<transmitter>(samples_per_symbol);
                 made->set_interleaving(interleave);
                 return made;
             }),
             "samples_per_symbol"_a = 2.0, py::kw_only(), "interleave"_a = false)
        .def(
            "transmit",
            [](transmitter& self, const py::buffer& payload, const py::object& spec,
               const std::string& scheme) {
                const auto bytes = to_byte_string(payload);
                const code chosen = to_code(spec);
                return to_array([&] {
                    const exclusive_use released(&self);
                    return self.transmit(bytes, chosen, parse_modulation(scheme));
                }());
            },
            "payload"_a, "code"_a = "wifi-1944-1/2", "modulation"_a = "qpsk",
            "The samples of one burst. The CRC is added here.");

    bind_link_blocks(module);
}

} // namespace gr::softfec::python
