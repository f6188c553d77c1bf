// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/reject.h"

#include <set>
#include <string_view>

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

void exclusive_use::require_free(const void* object)
{
    if (objects_in_use().count(object) != 0)
        throw std::runtime_error("another thread is using this object; give each thread its own");
}

exclusive_use::exclusive_use(const void* object) : d_object(object)
{
    require_free(object);
    objects_in_use().insert(object);
    d_thread = PyEval_SaveThread();
}

exclusive_use::~exclusive_use()
{
    PyEval_RestoreThread(d_thread);
    objects_in_use().erase(d_object);
}

} // namespace gr::softfec::python
