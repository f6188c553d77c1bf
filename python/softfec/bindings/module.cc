// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include "files.h"

#include "base/names.h"

#include <gnuradio/softfec/instruction_set.h>

#include <pybind11/stl/filesystem.h>

#include <exception>
#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace gr::softfec::python {
namespace {

void bind_instruction_sets(py::module_& module)
{
    module.def(
        "instruction_sets",
        [] {
            std::vector<std::string> names;
            for (const instruction_set set : available_instruction_sets())
                names.push_back(to_string(set));
            return names;
        },
        "The values that `simd` can take on this machine, from 'scalar' to the widest.");
    module.def(
        "instruction_set_in_use", [] { return to_string(resolve(instruction_set::automatic)); },
        "What simd='auto' means: the set that SOFTFEC_SIMD names, or else the widest.");
}

/// Names come as paths, since the command line need not be UTF-8.
void bind_names(py::module_& module)
{
    using typed = std::filesystem::path;
    using names = std::vector<std::string_view>;
    module.def("choose", [](std::string_view what, const typed& name, const names& choices) {
        return choices[find_name(what, name.native(), choices)];
    });
    module.def("suggestion", [](const typed& name, const names& choices) {
        return suggestion(name.native(), choices);
    });
}

/// A message may hold a path that is not UTF-8.
void raise(PyObject* type, const std::exception& error)
{
    PyErr_SetObject(
        type, py::reinterpret_steal<py::object>(PyUnicode_DecodeFSDefault(error.what())).ptr());
}

void translate_exception(std::exception_ptr failure)
{
    try {
        std::rethrow_exception(std::move(failure));
    } catch (const std::system_error& error) {
        raise(PyExc_OSError, error);
    } catch (const std::invalid_argument& error) {
        raise(PyExc_ValueError, error);
    }
}

} // namespace

} // namespace gr::softfec::python

PYBIND11_MODULE(_native, module)
{
    using namespace gr::softfec::python;
    // The base classes of the blocks must be registered first.
    py::module_::import("gnuradio.gr");
    py::register_local_exception_translator(translate_exception);

    module.attr("__version__") = SOFTFEC_VERSION;
    lend_python_to_library();
    bind_instruction_sets(module);
    bind_names(module);
    bind_codec(module);
    bind_any_code(module);
    bind_ldpc(module);
    bind_nonbinary(module);
    bind_conv(module);
    bind_modem(module);
    bind_channel(module);
    bind_sim(module);
    bind_turbo(module);
    bind_wlan(module);
    bind_link(module);
    bind_phy(module);
    bind_front_end(module);
    bind_blocks(module);
    bind_fecapi(module);
    bind_radio(module);
    bind_files(module);
    bind_deadline(module);
}
