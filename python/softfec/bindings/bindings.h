// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/ldpc/code.h>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>

namespace gr {
class basic_block;
class block;
} // namespace gr

namespace gr::softfec::python {

namespace py = pybind11;
using namespace pybind11::literals;

template <class T>
using input_array = py::array_t<T, py::array::c_style | py::array::forcecast>;

/// Converts any array-like, but rejects what a cast would silently spoil: values other than 0 and
/// 1, and complex values.
input_array<uint8_t> to_bits(const py::object& values);
input_array<float> to_soft_bits(const py::object& values);

/// The shape of `input` with its last axis changed from frames of `from` to frames of `to`.
std::vector<py::ssize_t> reframed_shape(const py::array& input, size_t from, size_t to);

template <class T>
py::array_t<T> to_array(const std::vector<T>& values)
{
    return py::array_t<T>(static_cast<py::ssize_t>(values.size()), values.data());
}

/// Releases the GIL while an object with working memory is in use, and raises if another thread is
/// already using that object.
class exclusive_use
{
public:
    explicit exclusive_use(const void* object);
    exclusive_use(const exclusive_use&) = delete;
    exclusive_use& operator=(const exclusive_use&) = delete;
    ~exclusive_use();

    static void require_free(const void* object);

private:
    const void* d_object;
    PyThreadState* d_thread;
};

/// From anything that the constructor of ldpc_code takes.
ldpc::code to_ldpc_code(const py::object& spec);

/// From the values of the options of a code, or of the settings of a decoder, after those in the
/// text. None stands for a value that is not given.
options to_options(const std::string& text, const py::dict& values);

/// From a SPEC, a path, a matrix, or a code of any class.
any_code to_any_code(const py::object& spec, const options& more = {});

/// An object of the family's own class, if Python has one.
py::object to_python(const any_code& code);

std::vector<uint8_t> to_byte_string(const py::buffer& buffer);
py::bytes to_python(const std::vector<uint8_t>& bytes);

template <class Block>
using block_class = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

/// Lets the library warn through Python, and read files through SciPy.
void lend_python_to_library();

void bind_any_code(py::module_& module);
void bind_codec(py::module_& module);
void bind_ldpc(py::module_& module);
void bind_ldpc_code(py::module_& module);
void bind_nonbinary(py::module_& module);
void bind_channel(py::module_& module);
void bind_sim(py::module_& module);
void bind_conv(py::module_& module);
void bind_turbo(py::module_& module);
void bind_modem(py::module_& module);
void bind_wlan(py::module_& module);
void bind_link(py::module_& module);
void bind_phy(py::module_& module);
void bind_front_end(py::module_& module);
void bind_blocks(py::module_& module);
void bind_fecapi(py::module_& module);
void bind_radio(py::module_& module);

} // namespace gr::softfec::python
