// SPDX-License-Identifier: GPL-3.0-or-later
// What the command needs for radios. None of it is public.

#include "bindings.h"

#include "blocks/radio/radio_driver.h"
#include "blocks/radio/radio_source.h"

namespace gr::softfec::python {
namespace {

using without_gil = py::call_guard<py::gil_scoped_release>;

py::object next_recorded(radio_source& self)
{
    const auto next = [&] {
        const py::gil_scoped_release unlocked;
        return self.next_recorded();
    }();
    if (!next)
        return py::none();
    return py::make_tuple(next->position, next->time_ns, next->follows_gap,
                          to_array(next->samples).attr("reshape")(next->count, -1));
}

} // namespace

void bind_radio(py::module_& module)
{
    block_class<radio_source>(module, "radio_source")
        .def(py::init(&radio_source::make))
        .def("finish", &radio_source::finish)
        .def("next_recorded", next_recorded)
        .def("samples", &radio_source::samples)
        .def("overflows", &radio_source::overflows)
        .def("failure", [](const radio_source& self) { return py::bytes(self.failure()); });

    py::class_<radio_driver>(module, "radio_driver")
        .def(py::init<basic_block_sptr>())
        .def("start", &radio_driver::start, without_gil())
        .def("stop", &radio_driver::stop, without_gil())
        .def("begin_burst", &radio_driver::begin_burst)
        .def("write",
             [](radio_driver& self, const input_array<gr_complex>& samples) {
                 const py::gil_scoped_release unlocked;
                 return self.write(samples.data(), samples.size() / self.channels());
             })
        .def("transfer_size", &radio_driver::transfer_size)
        .def("events", &radio_driver::events)
        .def("complaint", &radio_driver::complaint);
}

} // namespace gr::softfec::python
