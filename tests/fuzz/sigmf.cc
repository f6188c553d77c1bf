// SPDX-License-Identifier: GPL-3.0-or-later
// The SigMF reader is Python, so this target embeds it, and shows libFuzzer which lines run.

#include <Python.h>

#include "target.h"

namespace {

constexpr size_t counter_count = 1 << 14;
__attribute__((used, section("__libfuzzer_extra_counters"))) uint8_t line_pairs[counter_count];

int note_line(PyObject* /*self*/, PyFrameObject* frame, int event, PyObject* /*argument*/)
{
    static size_t previous = 0;
    if (event != PyTrace_LINE)
        return 0;
    PyCodeObject* code = PyFrame_GetCode(frame);
    const size_t place = PyObject_Hash(code->co_filename) + PyFrame_GetLineNumber(frame);
    Py_DECREF(code);
    line_pairs[(place + 31 * previous) % counter_count] = 1;
    previous = place;
    return 0;
}

PyObject* start_python()
{
    Py_InitializeEx(0);
    PyObject* module = PyImport_ImportModule("sigmf_target");
    if (module == nullptr)
        PyErr_Print();
    require(module != nullptr, "sigmf_target.py and softfec are on PYTHONPATH");
    PyEval_SetTrace(note_line, nullptr);
    return PyObject_GetAttrString(module, "read_as_sigmf");
}

} // namespace

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    static PyObject* const read_as_sigmf = start_python();
    PyObject* content =
        PyBytes_FromStringAndSize(reinterpret_cast<const char*>(data), static_cast<ssize_t>(size));
    PyObject* result = PyObject_CallOneArg(read_as_sigmf, content);
    if (result == nullptr)
        PyErr_Print();
    require(result != nullptr, "a file is read, or refused with a ValueError");
    Py_XDECREF(result);
    Py_DECREF(content);
    return 0;
}
