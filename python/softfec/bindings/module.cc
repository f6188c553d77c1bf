// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "common/names.h"
#include "common/reject.h"

#include <gnuradio/softfec/instruction_set.h>

#include <pybind11/stl/filesystem.h>

#include <set>
#include <system_error>

namespace gr::softfec::python {
namespace {

/// Guarded by the GIL.
std::set<const void*>& objects_in_use()
{
    static std::set<const void*> objects;
    return objects;
}

py::array to_real_array(const py::object& values, const char* what)
{
    py::array array = py::module_::import("numpy").attr("asarray")(values);
    if (std::string_view("biuf").find(array.dtype().kind()) == std::string_view::npos)
        reject(what, " must be real numbers, not ", std::string(py::str(array.dtype())));
    return array;
}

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
    module.def("reject_near_miss", [](const typed& path, const std::vector<std::string>& codes) {
        reject_near_miss(path, codes);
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

input_array<uint8_t> to_bits(const py::object& values)
{
    const py::array array = to_real_array(values, "bits");
    const py::object is_bit = array.attr("__eq__")(0) | array.attr("__eq__")(1);
    if (!is_bit.attr("all")().cast<bool>())
        reject("bits must be 0 or 1; numpy.unpackbits turns bytes into bits");
    return array;
}

input_array<float> to_soft_bits(const py::object& values)
{
    return to_real_array(values, "soft bits");
}

std::vector<uint8_t> to_byte_string(const py::buffer& buffer)
{
    const auto text = py::memoryview(buffer).attr("tobytes")().cast<std::string>();
    return {text.begin(), text.end()};
}

py::bytes to_python(const std::vector<uint8_t>& bytes)
{
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::vector<py::ssize_t> reframed_shape(const py::array& input, size_t from, size_t to)
{
    std::vector<py::ssize_t> shape(input.shape(), input.shape() + input.ndim());
    if (shape.empty())
        shape.push_back(1);
    const size_t length = shape.back();
    if (length % from != 0)
        reject("the last axis has ", length, " values, which is not a multiple of ", from);
    shape.back() = static_cast<py::ssize_t>(length / from * to);
    return shape;
}

exclusive_use::exclusive_use(const void* object) : d_object(object)
{
    if (!objects_in_use().insert(object).second)
        throw std::runtime_error("another thread is using this object; give each thread its own");
    d_thread = PyEval_SaveThread();
}

exclusive_use::~exclusive_use()
{
    PyEval_RestoreThread(d_thread);
    objects_in_use().erase(d_object);
}

} // namespace gr::softfec::python

PYBIND11_MODULE(_native, module)
{
    using namespace gr::softfec::python;
    // The base classes of the blocks and FECAPI objects must be registered first.
    py::module_::import("gnuradio.gr");
    py::module_::import("gnuradio.fec");
    py::register_local_exception_translator(translate_exception);

    module.attr("__version__") = SOFTFEC_VERSION;
    bind_instruction_sets(module);
    bind_names(module);
    bind_codec(module);
    bind_ldpc(module);
    bind_nonbinary(module);
    bind_conv(module);
    bind_modem(module);
    bind_channel(module);
    bind_sim(module);
    bind_turbo(module);
    bind_wlan(module);
    bind_link(module);
    bind_front_end(module);
    bind_blocks(module);
}
