// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/softfec/ldpc/decoder.h>

namespace gr::softfec::python {
namespace {

using ldpc::code;

std::shared_ptr<decoder> make_decoder(const code& which, int max_iterations,
                                      const std::string& rule, float normalisation, float offset,
                                      const std::string& kernel, const std::string& simd)
{
    ldpc::decoder_settings settings;
    settings.max_iterations = max_iterations;
    settings.rule = ldpc::parse_decoding_rule(rule);
    settings.normalisation = normalisation;
    settings.offset = offset;
    settings.kernel = ldpc::parse_kernel_shape(kernel);
    settings.simd = parse_instruction_set(simd);
    return ldpc::make_decoder(which, settings);
}

py::tuple ones_of(const code& self)
{
    std::vector<uint32_t> rows;
    std::vector<uint32_t> columns;
    for (uint32_t row = 0; row < self.matrix().rows(); ++row) {
        columns.insert(columns.end(), self.matrix().row(row).begin(), self.matrix().row(row).end());
        rows.resize(columns.size(), row);
    }
    return py::make_tuple(to_array(rows), to_array(columns));
}

} // namespace

void bind_ldpc(py::module_& module)
{
    py::class_<code>(module, "ldpc_code",
                     "A binary LDPC code, shared by its encoders and decoders.")
        .def(py::init(&ldpc::named_code), "spec"_a, "A built-in code, such as 'wifi-1944-1/2'.")
        .def_static(
            "from_shifts",
            [](const std::vector<std::vector<int>>& shifts, size_t lifting,
               const std::string& name) {
                return code(ldpc::parity_check_matrix::from_shifts(shifts, lifting), name);
            },
            "shifts"_a, "lifting"_a, "name"_a = "ldpc",
            "A quasi-cyclic code from a table of shifts, in which -1 is a zero block.")
        .def_static("names", &ldpc::code_names, "The built-in codes.")
        .def_property_readonly("name", &code::name)
        .def_property_readonly("k", &code::k)
        .def_property_readonly("n", &code::n)
        .def_property_readonly(
            "shape",
            [](const code& self) {
                return std::pair(self.matrix().rows(), self.matrix().columns());
            },
            "The rows and columns of H.")
        .def_property_readonly("lifting", [](const code& self) { return self.matrix().lifting(); })
        .def_property_readonly(
            "message_columns", [](const code& self) { return to_array(self.message_columns()); },
            "The columns of H that carry the message.")
        .def("ones", ones_of, "The row and the column of each one in H, as two arrays.")
        .def("__repr__", [](const code& self) {
            return py::str("<ldpc_code {}: n={}, k={}>").format(self.name(), self.n(), self.k());
        });
    py::implicitly_convertible<py::str, code>();

    module.def(
        "ldpc_encoder",
        [](const code& which) -> std::shared_ptr<encoder> { return ldpc::make_encoder(which); },
        "code"_a, "An encoder for NumPy arrays.");

    const ldpc::decoder_settings defaults;
    module.def("ldpc_decoder", make_decoder, "code"_a, "max_iterations"_a = defaults.max_iterations,
               py::kw_only(), "rule"_a = "auto", "normalisation"_a = defaults.normalisation,
               "offset"_a = defaults.offset, "kernel"_a = "auto", "simd"_a = "auto",
               "A decoder for NumPy arrays.\n\n"
               "rule: auto, min-sum, nms or oms. kernel: auto, one-codeword or many-codewords.");
}

} // namespace gr::softfec::python
