// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/reject.h"
#include "codes/ldpc/family.h"
#include "codes/ldpc/matrix/generator.h"
#include "codes/ldpc/matrix/matrix_formats.h"
#include "codes/own_modem.h"
#include "family_settings.h"
#include "matrices.h"
#include "sim/modem_scheme.h"

#include <gnuradio/softfec/conv/code.h>
#include <gnuradio/softfec/nonbinary/code.h>
#include <gnuradio/softfec/turbo/code.h>

#include <pybind11/stl/filesystem.h>

#include <filesystem>

namespace gr::softfec::python {
namespace {

/// A code that has no class of its own is pickled as what opened it.
struct opened_code {
    any_code code;
    py::tuple arguments;
};

bool is_path(const py::handle& value)
{
    return py::isinstance<py::str>(value) || py::hasattr(value, "__fspath__");
}

/// Numbers are joined by "/", and groups of them by "+".
std::string numbers_of(const py::handle& value)
{
    if (!py::isinstance<py::iterable>(value))
        return py::str(py::hasattr(value, "__index__")
                           ? py::int_(py::reinterpret_borrow<py::object>(value))
                           : value);
    std::string text;
    for (const py::handle item : value) {
        if (py::isinstance<py::str>(item))
            throw py::type_error("a list of options holds numbers, not text");
        text.append(text.empty()                         ? ""
                    : py::isinstance<py::iterable>(item) ? "+"
                                                         : "/")
            .append(numbers_of(item));
    }
    return text;
}

/// NumPy reads a table from text as floats.
std::vector<std::vector<int>> to_shifts(const py::object& values)
{
    if (!py::isinstance<py::array>(values))
        return values.cast<std::vector<std::vector<int>>>();
    const py::object whole = values.attr("astype")("int32");
    if (values.attr("ndim").cast<int>() != 2 ||
        !whole.attr("__eq__")(values).attr("all")().cast<bool>())
        reject("a table of shifts has two axes, and whole numbers");
    return whole.attr("tolist")().cast<std::vector<std::vector<int>>>();
}

template <class... Codes>
struct own_classes {
    static std::optional<any_code> from(const py::object& value)
    {
        std::optional<any_code> found;
        ((py::isinstance<Codes>(value) ? void(found.emplace(value.cast<const Codes&>())) : void()),
         ...);
        return found;
    }

    static py::object of(const any_code& code)
    {
        py::object found = py::none();
        ((code.as<Codes>()
              ? void(found = py::cast(*code.as<Codes>(), py::return_value_policy::copy))
              : void()),
         ...);
        return found;
    }
};
using bound_classes = own_classes<ldpc::code, nonbinary::code, conv::code, turbo::code>;

opened_code open(const py::object& spec, const py::dict& values)
{
    return {to_any_code(spec, to_options("", values)), py::make_tuple(spec, values)};
}

py::dict rules_of(const std::vector<code_family::rule>& rules)
{
    py::dict settings;
    for (const auto& rule : rules)
        settings[rule.name.c_str()] = rule.settings;
    return settings;
}

py::object description_of(const own_modem* modem)
{
    if (!modem)
        return py::none();
    return py::dict("signal"_a = modem->signal, "constellation"_a = modem->constellation,
                    "receivers"_a = rules_of(modem->receivers),
                    "settings"_a = setting_descriptions(modem->settings),
                    "simulator_settings"_a = setting_descriptions({sim::known_channel_setting()}));
}

py::dict description_of(const code_family& family)
{
    py::dict members, code_options;
    for (const auto& member : family.members)
        members[member.name.c_str()] = member.description;
    for (const auto& option : family.code_options)
        code_options[option.name.c_str()] = option.description;
    return py::dict("name"_a = family.name, "description"_a = family.description,
                    "coding"_a = family.coding, "codes"_a = members, "options"_a = code_options,
                    "rules"_a = rules_of(family.rules),
                    "settings"_a = setting_descriptions(family.settings),
                    "common_settings"_a = setting_descriptions(common_settings()),
                    "modem"_a = description_of(family.modem),
                    "tolerates_unused_settings"_a = family.tolerates_unused_settings);
}

void bind_class(py::module_& module)
{
    using self = const opened_code&;
    py::class_<opened_code>(module, "any_code", "A code of any family, from softfec.code.")
        .def(py::init(&open))
        .def_property_readonly(
            "name", [](self one) { return one.code.name(); }, "The code's name.")
        .def_property_readonly(
            "k", [](self one) { return one.code.k(); }, "The message bits of a frame.")
        .def_property_readonly(
            "n", [](self one) { return one.code.n(); }, "The bits of a frame that are sent.")
        .def("_own_class", [](self one) { return bound_classes::of(one.code); })
        .def("_family", [](self one) { return description_of(one.code.family()); })
        .def("_identity", [](self one) { return one.code.definition().identity(); })
        .def("_facts", [](self one) { return one.code.definition().facts(); })
        .def("_symbol_bits", [](self one) { return one.code.definition().symbol_bits(); })
        .def("_unused_settings",
             [](self one, const py::dict& settings) {
                 return unused_settings(one.code, to_options("", settings));
             })
        .def("__repr__",
             [](self one) {
                 return py::str("<code {}: n={}, k={}>")
                     .format(one.code.name(), one.code.n(), one.code.k());
             })
        .def(py::pickle([](self one) { return one.arguments; },
                        [](const py::tuple& state) { return open(state[0], state[1]); }));
}

} // namespace

options to_options(const std::string& text, const py::dict& values)
{
    options given(text);
    for (const auto& [key, value] : values)
        if (py::isinstance<py::str>(value))
            given.set(key.cast<std::string>(), value.cast<std::string>());
        else if (!value.is_none())
            given.set(key.cast<std::string>(), numbers_of(value), true);
    return given;
}

any_code to_any_code(const py::object& spec, const options& more)
{
    if (is_path(spec)) {
        const std::string text = spec.cast<std::filesystem::path>();
        const py::gil_scoped_release others_may_run;
        return {text, more};
    }
    if (spec.is_none() || py::isinstance<py::int_>(spec) || py::isinstance<py::float_>(spec))
        reject("a code is a SPEC, a matrix or what softfec.code returns, not ",
               std::string(py::repr(spec)));
    std::optional<any_code> made = py::isinstance<opened_code>(spec)
                                       ? spec.cast<const opened_code&>().code
                                       : bound_classes::from(spec);
    options rest = more;
    if (!made) {
        ldpc::parity_check_matrix matrix = more.has("lifting")
                                               ? ldpc::parity_check_matrix::from_shifts(
                                                     to_shifts(spec), more.integer("lifting", 0, 1))
                                               : to_matrix(spec);
        rest = more.without("lifting").without("matrix");
        if (ldpc::is_generator("the array", has_shape_of_generator(matrix), more)) {
            return code_of_generator(matrix, rest);
        }
        made.emplace(ldpc::code(std::move(matrix)));
    }
    if (rest.keys().empty())
        return *made;
    const auto* matrix_code = made->as<ldpc::code>();
    for (const std::string& key : rest.keys())
        if (!matrix_code || key == "lifting" || key == "variable" || key == "matrix")
            reject("the option '", key, "' goes with a SPEC, not with a finished code");
    check_options(made->family(), made->name(), rest.without("message_columns"));
    return {made->family(),
            ldpc::definition_of(with_chosen_message_columns(*matrix_code, rest), rest)};
}

py::object to_python(const any_code& code)
{
    return bound_classes::of(code);
}

void bind_any_code(py::module_& module)
{
    bind_class(module);
    module.def("code_families", [] {
        py::list families;
        for (const code_family* family : code_families())
            families.append(description_of(*family));
        return families;
    });
    module.def("make_encoder", [](const py::object& code) -> std::shared_ptr<encoder> {
        return make_encoder(to_any_code(code));
    });
    module.def("make_decoder",
               [](const py::object& code, const std::string& text,
                  const py::dict& settings) -> std::shared_ptr<decoder> {
                   return make_decoder(to_any_code(code), to_options(text, settings));
               });
}

} // namespace gr::softfec::python
