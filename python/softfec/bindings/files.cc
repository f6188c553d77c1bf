// SPDX-License-Identifier: GPL-3.0-or-later
// The Python package wraps these in classes with friendlier arguments and docstrings.

#include "files.h"

#include "base/reject.h"
#include "blocks/files/sample_sink.h"

#include <gnuradio/softfec/blocks/frame_sink.h>
#include <gnuradio/softfec/blocks/sample_source.h>

#include <pybind11/functional.h>

#include <tuple>
#include <utility>

namespace gr::softfec::python {
namespace {

/// The text may hold a path that is not UTF-8.
template <class Block>
py::str error_of(const Block& block)
{
    return py::reinterpret_steal<py::str>(PyUnicode_DecodeFSDefault(block.error().c_str()));
}

template <class Output>
void close_with(Output& output, const iq_writer::annotation_source& annotations)
{
    const py::gil_scoped_release unlocked;
    output.close(annotations);
}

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

void bind_sample_source(py::module_& module)
{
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
        .def("_set_stereo",
             [](sample_source& self, int meaning) {
                 self.set_stereo(static_cast<sample_source::stereo>(meaning));
             })
        .def("error", error_of<sample_source>,
             "Why reading stopped early; empty while all is well.");
}

void bind_sample_outputs(py::module_& module)
{
    using file = std::pair<std::string, std::string>;
    py::class_<iq_writer::settings>(module, "iq_layout")
        .def(py::init([](const file& samples, const std::optional<file>& metadata,
                         const std::string& archive_stem, const std::string& global,
                         const std::string& datatype, size_t channels,
                         std::optional<double> sample_rate, std::optional<double> frequency) {
                 return iq_writer::settings{
                     {samples.first, samples.second},
                     metadata ? std::optional(iq_writer::file{metadata->first, metadata->second})
                              : std::nullopt,
                     archive_stem,
                     global,
                     datatype,
                     channels,
                     sample_rate,
                     frequency};
             }),
             py::kw_only(), "samples"_a, "metadata"_a, "archive_stem"_a, "global_object"_a,
             "datatype"_a, "channels"_a, "sample_rate"_a, "frequency"_a);
    py::class_<iq_writer>(module, "iq_writer")
        .def(py::init<iq_writer::settings>())
        .def_property_readonly("samples", &iq_writer::samples)
        .def("begin_capture", &iq_writer::begin_capture)
        .def("write",
             [](iq_writer& self, const input_array<gr_complex>& samples) {
                 const exclusive_use released(&self);
                 self.write(samples.data(), samples.size() / self.channels());
             })
        .def("close", close_with<iq_writer>);
    block_class<sample_sink>(module, "sample_sink")
        .def(py::init(&sample_sink::make))
        .def("_close", close_with<sample_sink>)
        .def("error", error_of<sample_sink>, "Why writing stopped; empty while all is well.");
}

void bind_frame_outputs(py::module_& module)
{
    block_class<frame_sink>(module, "frame_sink")
        .def(py::init(&frame_sink::make_pcap))
        .def(py::init(&frame_sink::make_json))
        .def(py::init([](const std::string& path, const py::none&) {
            return frame_sink::make_plain_pcap(path);
        }))
        .def(py::init([](const std::string& path, const py::ellipsis&) {
            return frame_sink::make_raw(path);
        }))
        .def("error", error_of<frame_sink>, "Why writing stopped; empty while all is well.");
    block_class<frame_collector>(module, "frame_collector")
        .def(py::init([](bool with_vectors) {
                 return with_vectors ? frame_collector::make_with_vectors()
                                     : frame_collector::make();
             }),
             "with_vectors"_a = false)
        .def("take", [](frame_collector& self) {
            py::list records;
            for (const auto& [line, bytes] : self.take())
                records.append(py::make_tuple(py::bytes(line), to_python(bytes)));
            return records;
        });
}

} // namespace

void bind_files(py::module_& module)
{
    module.def("stored_samples", stored_samples);
    bind_sample_source(module);
    bind_sample_outputs(module);
    bind_frame_outputs(module);
}

} // namespace gr::softfec::python
