// SPDX-License-Identifier: GPL-3.0-or-later
#include "family_settings.h"

#include "base/names.h"
#include "base/reject.h"

#include <gnuradio/softfec/ldpc/construction.h>
#include <gnuradio/softfec/nonbinary/construction.h>
#include <gnuradio/softfec/nonbinary/matrix_file.h>

#include <pybind11/stl/filesystem.h>

#include <filesystem>
#include <utility>

namespace gr::softfec::python {
namespace {

using nonbinary::code;

code to_code(const py::object& spec)
{
    if (py::isinstance<code>(spec))
        return spec.cast<code>();
    if (!py::isinstance<py::str>(spec) && !py::hasattr(spec, "__fspath__"))
        reject("a non-binary code is a name, a file or a nonbinary_code; for a table of exponents "
               "use nonbinary_code.from_exponents");
    return nonbinary::find_code(spec.cast<std::filesystem::path>());
}

code from_exponents(const std::vector<std::vector<int>>& table, size_t field,
                    const std::string& name)
{
    std::vector<nonbinary::entry> entries;
    for (uint32_t row = 0; row < table.size(); ++row) {
        if (table[row].size() != table[0].size())
            reject("row ", row, " has ", table[row].size(), " values, and row 0 has ",
                   table[0].size());
        for (uint32_t column = 0; column < table[row].size(); ++column) {
            const int exponent = table[row][column];
            if (exponent < -1)
                reject("an exponent cannot be ", exponent, "; -1 stands for zero");
            if (exponent >= 0)
                entries.push_back({row, column, static_cast<uint32_t>(exponent)});
        }
    }
    return code({field, table.size(), table.empty() ? 0 : table[0].size(), std::move(entries)},
                name);
}

py::array_t<uint32_t> listed(const code& self, uint32_t nonbinary::entry::*part)
{
    std::vector<uint32_t> values;
    for (const nonbinary::entry& one : self.matrix().entries())
        values.push_back(one.*part);
    return to_array(values);
}

std::string text_of(const code& self, const std::string& format)
{
    const bool short_form = find_name("matrix format", format, {"alist", "txt"}) == 1;
    using nonbinary::matrix_format;
    return to_text(self, short_form ? matrix_format::rows_only : matrix_format::full);
}

py::tuple state_of(const code& self)
{
    std::vector<std::array<uint32_t, 3>> entries;
    for (const nonbinary::entry& one : self.matrix().entries())
        entries.push_back({one.row, one.column, one.exponent});
    return py::make_tuple(self.matrix().field_size(), self.matrix().rows(), self.matrix().columns(),
                          entries, self.name());
}

code from_state(const py::tuple& state)
{
    std::vector<nonbinary::entry> entries;
    for (const auto& [row, column, exponent] :
         state[3].cast<std::vector<std::array<uint32_t, 3>>>())
        entries.push_back({row, column, exponent});
    return code({state[0].cast<size_t>(), state[1].cast<size_t>(), state[2].cast<size_t>(),
                 std::move(entries)},
                state[4].cast<std::string>());
}

void bind_constructions(py::class_<code>& type)
{
    const auto released = py::call_guard<py::gil_scoped_release>();
    type.def_static("from_exponents", from_exponents, "exponents"_a, "field"_a,
                    "name"_a = "nonbinary",
                    "From a table of exponents of alpha, in which -1 is zero.")
        .def_static(
            "from_binary",
            [](const py::object& binary, size_t field, const std::string& elements, uint64_t seed) {
                const ldpc::code pattern = to_ldpc_code(binary);
                if (pattern.n() != pattern.matrix().columns())
                    reject(pattern.name(),
                           " is punctured or shortened, which a non-binary code cannot be");
                const py::gil_scoped_release others_may_run;
                return code(
                    with_message_first(with_elements(
                        pattern.matrix(), field, nonbinary::parse_element_choice(elements), seed)),
                    pattern.name() + "-gf" + std::to_string(field));
            },
            "binary"_a, "field"_a, "elements"_a = "binary-image", "seed"_a = 1,
            "Replaces each one of a binary code's matrix by an element, chosen by 'binary-image' "
            "or\n"
            "at 'random'. Columns move, if they must, so that the message comes first.")
        .def_static(
            "row_sets",
            [](size_t field, size_t weight) {
                std::vector<std::pair<std::vector<uint32_t>, decltype(nonbinary::row_set::words)>>
                    sets;
                for (const auto& set : nonbinary::search_row_sets(field, weight))
                    sets.emplace_back(set.exponents, set.words);
                return sets;
            },
            "field"_a, "weight"_a, released,
            "The best exponents found for one check, each set with the number of words of weight "
            "0\n"
            "to 5 in its binary image.")
        .def(
            "dispersed",
            [](const code& self) {
                return code(dispersed(self.matrix()), self.name() + "-dispersed");
            },
            released, "The code in which each element has become a block of size field - 1.")
        .def(
            "binary_image",
            [](const code& self) {
                return ldpc::code(self.matrix().binary_image(), self.name() + "-image");
            },
            released, "The ldpc_code with the same codewords.");
}

void bind_code(py::module_& module)
{
    py::class_<code> type(module, "nonbinary_code",
                          "An LDPC code over GF(q), shared by its encoders and decoders.\n\n"
                          "Args:\n"
                          "    spec: A name such as 'gf256-128-64', a file, or a code.");
    bind_constructions(type);
    type.def(py::init(&to_code), "spec"_a)
        .def_static("names", &nonbinary::code_names, "The built-in codes.")
        .def_property_readonly("name", &code::name, "The code's name.")
        .def_property_readonly("k", &code::k, "The message bits of a frame.")
        .def_property_readonly("n", &code::n, "The bits of a frame that are sent.")
        .def_property_readonly(
            "field", [](const code& self) { return self.matrix().field_size(); },
            "q, the number of its elements.")
        .def_property_readonly(
            "rank",
            [](const code& self) {
                return self.matrix().columns() - self.message_columns().size();
            },
            "How many rows of H are independent.")
        .def_property_readonly(
            "shape",
            [](const code& self) {
                return std::pair(self.matrix().rows(), self.matrix().columns());
            },
            "The rows and columns of H.")
        .def_property_readonly(
            "message_columns", [](const code& self) { return to_array(self.message_columns()); },
            "Those that carry the message.")
        .def(
            "girth", [](const code& self) { return girth(self.matrix().pattern()); },
            py::call_guard<py::gil_scoped_release>(),
            "The length of the shortest cycle, or 0 if there is none.")
        .def(
            "ones",
            [](const code& self) {
                return std::pair(listed(self, &nonbinary::entry::row),
                                 listed(self, &nonbinary::entry::column));
            },
            "The row and the column of each entry of H, as two arrays.")
        .def(
            "exponents", [](const code& self) { return listed(self, &nonbinary::entry::exponent); },
            "The exponent of each entry, in the order of ones().")
        .def("to_text", text_of, "format"_a = "alist",
             "The content of a file: 'alist' is the full form, and 'txt' has only the rows.")
        .def(py::pickle(&state_of, &from_state))
        .def("__repr__", [](const code& self) {
            return py::str("<nonbinary_code {}: GF({}), n={}, k={}>")
                .format(self.name(), self.matrix().field_size(), self.n(), self.k());
        });
}

} // namespace

void bind_nonbinary(py::module_& module)
{
    bind_code(module);
    module.def(
        "nonbinary_encoder",
        [](const py::object& spec) -> std::shared_ptr<encoder> {
            return make_encoder(to_code(spec));
        },
        "code"_a,
        "An encoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: A nonbinary_code, a name or a file.");

    const auto keywords = keyword_table::of_family("nonbinary");
    const std::string help =
        "An FFT-BP decoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: A nonbinary_code, a name or a file." +
        keywords.help({"max_iterations", "schedule", "osd_order", "input", "simd", "threads"});
    module.def(
        "nonbinary_decoder",
        [](const py::object& spec, int max_iterations, const std::string& schedule, int osd_order,
           const std::string& input, const std::string& simd, int threads) {
            return family_decoder(any_code(to_code(spec)),
                                  py::dict("max_iterations"_a = max_iterations,
                                           "schedule"_a = schedule, "osd_order"_a = osd_order,
                                           "input"_a = input, "simd"_a = simd,
                                           "threads"_a = threads));
        },
        "code"_a, keywords["max_iterations"], py::kw_only(), keywords["schedule"],
        keywords["osd_order"], keywords["input"], keywords["simd"], keywords["threads"],
        help.c_str());
}

} // namespace gr::softfec::python
