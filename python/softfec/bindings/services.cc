// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/remark.h"
#include "io/number_table.h"

#include <tuple>

namespace gr::softfec::python {
namespace {

/// The text may hold a path that is not UTF-8.
py::object decoded(const std::string& text)
{
    return py::reinterpret_steal<py::object>(PyUnicode_DecodeFSDefault(text.c_str()));
}

void warn(const std::string& text)
{
    const py::gil_scoped_acquire held;
    py::module_::import("warnings").attr("warn")(decoded(text));
}

number_table read_with_scipy(const std::string& bytes, const std::string& path,
                             const std::string& variable)
{
    const py::gil_scoped_acquire held;
    const auto [rows, columns, entries, name] =
        py::module_::import("gnuradio.softfec.io.matrix_input")
            .attr("read_matrix")(py::bytes(bytes), decoded(path), decoded(variable))
            .cast<std::tuple<size_t, size_t, input_array<int32_t>, std::string>>();
    number_table table{rows, columns, {}, name};
    for (const int32_t* entry = entries.data(); entry != entries.data() + entries.size();
         entry += 3)
        table.entries.push_back(
            {static_cast<uint32_t>(entry[0]), static_cast<uint32_t>(entry[1]), entry[2]});
    return table;
}

} // namespace

void lend_python_to_library()
{
    send_remarks_to(warn);
    set_foreign_reader(read_with_scipy);
}

} // namespace gr::softfec::python
