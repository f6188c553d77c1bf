// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/names.h"
#include "base/reject.h"
#include "codes/ldpc/encode/parity_solver.h"
#include "codes/ldpc/matrix/generator.h"
#include "codes/ldpc/matrix/matrix_formats.h"
#include "matrices.h"

#include <gnuradio/softfec/ldpc/construction.h>
#include <gnuradio/softfec/ldpc/matrix_file.h>

#include <pybind11/stl/filesystem.h>

#include <filesystem>
#include <tuple>
#include <utility>

namespace gr::softfec::python {
namespace {

using ldpc::code;
using ldpc::parity_check_matrix;

std::vector<uint32_t> to_columns(const py::iterable& values)
{
    std::vector<uint32_t> columns;
    for (const py::handle value : values) {
        const auto column = value.attr("__index__")().cast<long>();
        require_range("a column", column, size_t{0}, parity_check_matrix::max_size);
        columns.push_back(column);
    }
    return columns;
}

code make_code(const py::object& spec, const py::iterable& punctured, const py::iterable& shortened,
               const std::optional<std::string>& name)
{
    return with_columns_left_out(to_ldpc_code(spec), to_columns(punctured), to_columns(shortened),
                                 name);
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

std::string text_of(const code& self, const std::string& format)
{
    const bool short_form = find_name("matrix format", format, {"alist", "qc"}) == 1;
    return to_text(self,
                   short_form ? ldpc::matrix_format::quasi_cyclic : ldpc::matrix_format::alist);
}

py::tuple state_of(const code& self)
{
    const parity_check_matrix& matrix = self.matrix();
    std::vector<uint32_t> blocks;
    for (const ldpc::circulant& block : matrix.circulants())
        blocks.insert(blocks.end(), {block.row, block.column, block.shift});
    return py::make_tuple(
        matrix.rows(), matrix.columns(), matrix.lifting(), blocks, self.punctured_columns(),
        self.shortened_columns(), self.name(), false, self.origin(),
        self.has_own_message_columns() ? self.solver().message_columns() : std::vector<uint32_t>());
}

code from_state(const py::tuple& state)
{
    using list = std::vector<uint32_t>;
    const auto [rows, columns, lifting, numbers, punctured, shortened, name, as_gr_fec] =
        state[py::slice(0, 8, 1)]
            .cast<std::tuple<size_t, size_t, size_t, list, list, list, std::string, bool>>();
    // Earlier releases end there, and mark gr-fec's message columns instead of listing them.
    const bool is_longer = state.size() > 8;
    const auto origin = is_longer ? state[8].cast<std::string>() : "";
    const auto message = is_longer ? state[9].cast<list>() : list();
    require_range("the lifting", lifting, size_t{1}, parity_check_matrix::max_size);
    std::vector<ldpc::circulant> blocks;
    for (size_t i = 0; i + 2 < numbers.size(); i += 3)
        blocks.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
    const code whole({rows / lifting, columns / lifting, lifting, std::move(blocks)});
    return (message.empty()
                ? with_chosen_message_columns(whole, as_gr_fec ? "message_columns=gr-fec" : "")
                : whole.with_message_in(message))
        .modified(punctured, shortened, name)
        .with_origin(origin);
}

void bind_constructions(py::class_<code>& type)
{
    const auto released = py::call_guard<py::gil_scoped_release>();
    type.def_static(
            "from_shifts",
            [](const std::vector<std::vector<int>>& shifts, size_t lifting,
               const std::string& name) {
                return code(parity_check_matrix::from_shifts(shifts, lifting), name);
            },
            "shifts"_a, "lifting"_a, "name"_a = "ldpc",
            "A quasi-cyclic code from a table of shifts, in which -1 is a zero block.")
        .def_static(
            "regular",
            [](size_t n, size_t column_weight, size_t row_weight, uint64_t seed) {
                return code(ldpc::make_regular(n, column_weight, row_weight, seed), "regular");
            },
            "n"_a, "column_weight"_a = 3, "row_weight"_a = 6, "seed"_a = 1, released,
            "A random regular code, with no four-cycles where the size allows.")
        .def_static(
            "peg",
            [](size_t rows, const std::vector<size_t>& column_weights, uint64_t seed) {
                return code(ldpc::make_peg(rows, column_weights, seed), "peg");
            },
            "rows"_a, "column_weights"_a, "seed"_a = 1, released,
            "A code by progressive edge growth.")
        .def_static(
            "with_girth",
            [](size_t rows, size_t columns, size_t girth, uint64_t seed) {
                return code(ldpc::make_with_girth(rows, columns, girth, seed), "girth");
            },
            "rows"_a, "columns"_a, "girth"_a, "seed"_a = 1, released,
            "A code of column weight 2 with at least this girth, for nonbinary_code.from_binary.")
        .def(
            "lifted",
            [](const code& self, size_t factor, uint64_t seed) {
                if (self.n() != self.matrix().columns())
                    reject(self.name(),
                           " is punctured or shortened; lift its whole matrix instead");
                return code(lift_further(self.matrix(), factor, seed),
                            self.name() + "-x" + std::to_string(factor));
            },
            "factor"_a, "seed"_a = 1, released,
            "The same base matrix at `factor` times the lifting.");
}

} // namespace

parity_check_matrix to_matrix(const py::object& values)
{
    const bool sparse = py::hasattr(values, "tocsr");
    const py::object matrix = sparse ? values.attr("tocsr")(true) : to_bits(values);
    if (sparse) {
        matrix.attr("sum_duplicates")();
        to_bits(matrix.attr("data"));
    }
    const auto shape = matrix.attr("shape").cast<std::vector<size_t>>();
    if (shape.size() != 2)
        reject("a parity-check matrix has two axes, not ", shape.size());
    const auto [rows, columns] =
        matrix.attr("nonzero")().cast<std::pair<input_array<uint32_t>, input_array<uint32_t>>>();
    std::vector<ldpc::circulant> ones;
    for (py::ssize_t i = 0; i < rows.size(); ++i)
        ones.push_back({rows.at(i), columns.at(i), 0});
    return parity_check_matrix(shape[0], shape[1], 1, std::move(ones)).with_largest_lifting();
}

code to_ldpc_code(const py::object& spec)
{
    if (py::isinstance<code>(spec))
        return spec.cast<code>();
    if (py::isinstance<py::str>(spec) || py::hasattr(spec, "__fspath__"))
        return ldpc::find_code(spec.cast<std::filesystem::path>());
    parity_check_matrix matrix = to_matrix(spec);
    ldpc::is_generator("the array", has_shape_of_generator(matrix), {});
    return code(std::move(matrix));
}

void bind_ldpc_code(py::module_& module)
{
    py::class_<code> type(
        module, "ldpc_code",
        "A binary LDPC code, shared by its encoders and decoders.\n\n"
        "Args:\n"
        "    spec: A name such as 'wifi-1944-1/2', a matrix file, a NumPy or SciPy\n"
        "        matrix, or a code.\n"
        "    punctured: Columns of H that are not sent, counted from 0.\n"
        "    shortened: Message columns that hold zero, and are not sent either.\n"
        "    name: In place of its own.");
    const auto column_list = [&](const char* name,
                                 const std::vector<uint32_t>& (code::*columns)() const,
                                 const char* doc) {
        type.def_property_readonly(
            name, [columns](const code& self) { return to_array((self.*columns)()); }, doc);
    };
    column_list("message_columns", &code::message_columns, "Those that carry the message.");
    column_list("punctured_columns", &code::punctured_columns, "Those that are not sent.");
    column_list("shortened_columns", &code::shortened_columns, "Those that hold zero.");
    bind_constructions(type);

    type.def(py::init(&make_code), "spec"_a, py::kw_only(), "punctured"_a = py::tuple(),
             "shortened"_a = py::tuple(), "name"_a = py::none())
        .def_static("names", &ldpc::code_names, "The twelve codes of 802.11.")
        .def_property_readonly("name", &code::name, "The code's name.")
        .def_property_readonly("k", &code::k, "The message bits of a frame.")
        .def_property_readonly("n", &code::n, "The bits of a frame that are sent.")
        .def_property_readonly("rank", &code::rank, "How many rows of H are independent.")
        .def_property_readonly(
            "shape",
            [](const code& self) {
                return std::pair(self.matrix().rows(), self.matrix().columns());
            },
            "The rows and columns of H.")
        .def_property_readonly(
            "lifting", [](const code& self) { return self.matrix().lifting(); },
            "The size of the circulants that H is made of; 1 if it has none.")
        .def(
            "girth", [](const code& self) { return girth(self.matrix()); },
            py::call_guard<py::gil_scoped_release>(),
            "The length of the shortest cycle, or 0 if there is none.")
        .def("ones", ones_of, "The row and the column of each one in H, as two arrays.")
        .def("to_text", text_of, "format"_a = "alist", "The content of an 'alist' or a 'qc' file.")
        .def(py::pickle(&state_of, &from_state))
        .def("__repr__", [](const code& self) {
            return py::str("<ldpc_code {}: n={}, k={}>").format(self.name(), self.n(), self.k());
        });
}

} // namespace gr::softfec::python
