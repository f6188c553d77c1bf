// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "blocks/phy_blocks.h"
#include "phy/link/code_book.h"

#include <pybind11/stl/filesystem.h>

#include <filesystem>

namespace gr::softfec::python {
namespace {

using sample = std::complex<float>;

py::dict option_dict(const option& one)
{
    constexpr std::array kinds{"flag", "integer", "number", "numbers", "text", "code", "codes"};
    py::list shortcuts;
    for (const option::shortcut& flag : one.shortcuts)
        shortcuts.append(py::make_tuple(flag.name, flag.value, flag.help));
    return py::dict("name"_a = one.name, "kind"_a = kinds.at(static_cast<size_t>(one.type)),
                    "help"_a = one.help, "default_text"_a = one.otherwise, "unit"_a = one.unit,
                    "least"_a = one.least, "most"_a = one.most, "choices"_a = one.choices,
                    "spelling"_a = one.spelling.value_or(one.name), "shortcuts"_a = shortcuts,
                    "is_advanced"_a = one.is_advanced, "is_per_frame"_a = one.is_per_frame);
}

template <class Side>
py::dict side_dict(const Side& side)
{
    py::list declared;
    for (const option& one : side.options)
        declared.append(option_dict(one));
    return py::dict("description"_a = side.description, "options"_a = declared,
                    "samples_per_symbol"_a = side.samples_per_symbol);
}

py::list layer_dicts()
{
    py::list all;
    for (const phy::layer* one : phy::layers())
        all.append(py::dict(
            "name"_a = one->name, "title"_a = one->title, "description"_a = one->description,
            "receiving"_a = side_dict(one->receiving), "sending"_a = side_dict(one->sending),
            "packet"_a = one->packet, "drop_reasons"_a = one->drop_reasons,
            "usual_gap"_a = one->usual_gap, "max_antennas"_a = one->max_antennas,
            "takes_real_samples"_a = one->takes_real_samples, "has_radiotap"_a = one->has_radiotap,
            "category"_a = one->category));
    return all;
}

phy::given_code to_given_code(const py::object& code)
{
    if (py::isinstance<py::str>(code) || py::hasattr(code, "__fspath__"))
        return {code.cast<std::filesystem::path>().string()};
    const any_code object = py::isinstance<link::code>(code)
                                ? code.cast<const link::code&>().description().code
                                : to_any_code(code);
    return {object.name(), object};
}

/// `codes` has a list for each option that is one code or several.
phy::arguments to_arguments(const py::dict& values, const py::dict& codes)
{
    phy::arguments given{to_options("", values)};
    for (const auto& [name, several] : codes) {
        auto& known = given.codes[name.cast<std::string>()];
        for (const py::handle code : several)
            known.push_back(to_given_code(py::reinterpret_borrow<py::object>(code)));
    }
    return given;
}

struct field_to_python {
    template <class Value>
    py::object operator()(const Value& value) const
    {
        return py::cast(value);
    }

    template <class Value>
    py::object operator()(const std::vector<Value>& values) const
    {
        return to_array(values);
    }
};

py::dict with_fields(py::dict known, const phy::field_list& fields)
{
    for (const phy::field& one : fields)
        known[one.name] = std::visit(field_to_python(), one.value);
    return known;
}

py::list frame_dicts(const std::vector<phy::frame>& frames)
{
    py::list all;
    for (const phy::frame& one : frames)
        all.append(with_fields(
            with_fields(py::dict("data"_a = to_python(one.data), "sample"_a = one.sample,
                                 "samples"_a = one.samples, "sample_rate"_a = one.sample_rate),
                        one.fields),
            one.recurring_fields));
    return all;
}

py::dict hint_dicts(const phy::hint_map& hints)
{
    py::dict all;
    for (const auto& [name, values] : hints) {
        py::dict one;
        for (const std::string& key : values.keys())
            one[key.c_str()] = values.text(key, "");
        all[name.c_str()] = one;
    }
    return all;
}

/// Runs a step of an object's work without the GIL.
template <class Step>
auto released(const void* object, const Step& step)
{
    const exclusive_use use(object);
    return step();
}

py::list push(phy::receiver& self, const input_array<sample>& samples)
{
    const size_t antennas = self.antennas();
    if (antennas > 1 && (samples.ndim() != 2 || static_cast<size_t>(samples.shape(0)) != antennas))
        throw py::value_error("the samples need a row for each antenna");
    const size_t count = samples.size() / antennas;
    std::vector<const sample*> rows(antennas);
    for (size_t row = 0; row < antennas; ++row)
        rows[row] = samples.data() + row * count;
    return frame_dicts(released(&self, [&] { return self.push(rows, count); }));
}

void bind_array_classes(py::module_& module)
{
    using phy::receiver, phy::transmitter;
    py::class_<receiver>(module, "layer_receiver")
        .def(py::init([](const std::string& layer, const py::dict& values, const py::dict& codes) {
            return make_receiver(phy::layer_named(layer), to_arguments(values, codes));
        }))
        .def("push", push)
        .def("flush",
             [](receiver& self) {
                 return frame_dicts(released(&self, [&] { return self.flush(); }));
             })
        .def("counters",
             [](receiver& self) { return released(&self, [&] { return self.counters(); }); })
        .def("hints", [](receiver& self) {
            return hint_dicts(released(&self, [&] { return self.hints(); }));
        });
    py::class_<transmitter>(module, "layer_transmitter")
        .def(py::init([](const std::string& layer, const py::dict& values, const py::dict& codes) {
            return make_transmitter(phy::layer_named(layer), to_arguments(values, codes));
        }))
        .def("enqueue",
             [](transmitter& self, const py::buffer& data, const py::dict& changes) {
                 const phy::byte_string bytes = to_byte_string(data);
                 const options given = to_options("", changes);
                 return released(&self, [&] { return self.enqueue(bytes, given); });
             })
        .def("enqueue_end",
             [](transmitter& self) { return released(&self, [&] { return self.enqueue_end(); }); })
        .def("dequeue",
             [](transmitter& self, size_t samples) {
                 return to_array(released(&self, [&] { return self.dequeue(samples); }));
             })
        .def("antennas", &transmitter::antennas)
        .def("facts", [](const transmitter& self) { return with_fields({}, self.facts()); });
}

void bind_layer_blocks(py::module_& module)
{
    block_class<phy_receiver_c>(module, "layer_receiver_c")
        .def(py::init([](const std::string& layer, const py::dict& values, const py::dict& codes,
                         size_t max_queued_frames) {
            return phy_receiver_c::make(layer, to_arguments(values, codes), max_queued_frames);
        }))
        .def("counters", &phy_receiver_c::counters, py::call_guard<py::gil_scoped_release>(),
             "How far frames got, and why they were dropped.")
        .def(
            "hints",
            [](const phy_receiver_c& self) {
                return hint_dicts([&] {
                    const py::gil_scoped_release unlocked;
                    return self.hints();
                }());
            },
            "Other values of options that it has tried, by what they gave.");
    block_class<phy_transmitter_c>(module, "layer_transmitter_c")
        .def(py::init([](const std::string& layer, const py::dict& values, const py::dict& codes,
                         size_t gap, float amplitude) {
            return phy_transmitter_c::make(layer, to_arguments(values, codes), gap, amplitude);
        }));
}

} // namespace

void bind_phy(py::module_& module)
{
    module.def("physical_layers", layer_dicts);
    bind_array_classes(module);
    bind_layer_blocks(module);
}

} // namespace gr::softfec::python
