// SPDX-License-Identifier: GPL-3.0-or-later
// What the command needs for radios and recordings. None of it is public.

#include "bindings.h"

#include "base/reject.h"
#include "blocks/radio_driver.h"
#include "blocks/radio_source.h"
#include "io/sample_types.h"

#include <gnuradio/softfec/blocks/sample_source.h>

#include <tuple>

namespace gr::softfec::python {
namespace {

using released = py::call_guard<py::gil_scoped_release>;

py::array_t<char> stored_samples(const input_array<gr_complex>& samples,
                                 const std::string& datatype)
{
    const part_type type = part_type_named(datatype);
    if (!type.write)
        reject("samples cannot be written as ", datatype);
    py::array_t<char> stored(static_cast<py::ssize_t>(2 * type.bytes) * samples.size());
    char* bytes = stored.mutable_data();
    {
        const py::gil_scoped_release unlocked;
        type.write(reinterpret_cast<const float*>(samples.data()), 2 * samples.size(), bytes);
    }
    return stored;
}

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
    module.def("stored_samples", stored_samples);
    using capture = std::tuple<uint64_t, std::optional<int64_t>, std::optional<double>>;
    block_class<sample_source>(module, "sample_source")
        .def(py::init(&sample_source::make_interleaved))
        .def("_set_captures",
             [](sample_source& self, const std::vector<capture>& given) {
                 std::vector<sample_source::capture> captures;
                 captures.reserve(given.size());
                 for (const auto& [sample, time_ns, frequency_hz] : given)
                     captures.push_back({sample, time_ns, frequency_hz});
                 self.set_captures(captures);
             })
        .def("error", &sample_source::error, "Why reading stopped early; empty while all is well.");

    block_class<radio_source>(module, "radio_source")
        .def(py::init(&radio_source::make))
        .def("finish", &radio_source::finish)
        .def("next_recorded", next_recorded)
        .def("samples", &radio_source::samples)
        .def("overflows", &radio_source::overflows)
        .def("failure", [](const radio_source& self) { return py::bytes(self.failure()); });

    py::class_<radio_driver>(module, "radio_driver")
        .def(py::init<basic_block_sptr>())
        .def("start", &radio_driver::start, released())
        .def("stop", &radio_driver::stop, released())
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
