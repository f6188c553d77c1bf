// SPDX-License-Identifier: GPL-3.0-or-later
#include "family_settings.h"

#include "base/reject.h"
#include "codes/own_modem.h"
#include "codes/turbo/option_names.h"

namespace gr::softfec::python {
namespace {

using turbo::code;
using maybe = std::optional<double>;

code make_code(long k, long feedback, long forward, bool terminated, const std::string& interleaver,
               const std::string& mapping, const std::string& channel_interleaver, uint64_t seed)
{
    require_range("the frame length k", k, size_t{2}, code::max_k);
    for (const long polynomial : {feedback, forward})
        require_range("a polynomial", polynomial, 1, 0177);
    turbo::remark_if_meant_as_octal(feedback, forward);
    return code({static_cast<size_t>(k), static_cast<unsigned>(feedback),
                 static_cast<unsigned>(forward), terminated, turbo::parse_interleaver(interleaver),
                 seed, turbo::parse_mapping(mapping),
                 turbo::parse_interleaver(channel_interleaver)});
}

any_code to_turbo_code(const py::object& spec)
{
    any_code opened = to_any_code(spec);
    if (!opened.as<code>())
        reject(opened.name(),
               " is not of the family turbo; the generic encoders and decoders take it");
    return opened;
}

struct msdd_settings {
    options given;
};

msdd_settings make_msdd_settings(const std::string& rule, int window, int max_iterations,
                                 bool stop_early, maybe doppler, maybe noise_variance,
                                 maybe signal_power, maybe frequency_offset,
                                 const std::string& simd)
{
    return {to_options(
        "", py::dict("rule"_a = rule, "window"_a = window, "max_iterations"_a = max_iterations,
                     "stop_early"_a = stop_early, "doppler"_a = doppler,
                     "noise_variance"_a = noise_variance, "signal_power"_a = signal_power,
                     "frequency_offset"_a = frequency_offset, "simd"_a = simd))};
}

void bind_code(py::module_& module)
{
    const turbo::code_settings defaults;
    py::class_<code>(
        module, "turbo_code",
        "A rate-1/2 turbo code, and how MSDD puts it on symbols.\n\n"
        "Args:\n"
        "    k: The message bits of a frame.\n"
        "    feedback: A polynomial, with the coefficient of D^i in bit i.\n"
        "    forward: The other polynomial.\n"
        "    terminated: Whether each encoder's tail follows the message.\n"
        "    interleaver: random (also called odd-even), s-random or block.\n"
        "    mapping: paired puts a bit and its parity in one symbol, and split in two.\n"
        "    channel_interleaver: That of the symbols, and of the split parities.\n"
        "    seed: Of the interleavers.")
        .def(py::init(&make_code), "k"_a = defaults.k, py::kw_only(),
             "feedback"_a = defaults.feedback, "forward"_a = defaults.forward,
             "terminated"_a = defaults.terminated, "interleaver"_a = "s-random",
             "mapping"_a = "paired", "channel_interleaver"_a = "random", "seed"_a = defaults.seed)
        .def_property_readonly("name", &code::name, "The code's name.")
        .def_property_readonly("k", &code::k, "The message bits of a frame.")
        .def_property_readonly("n", &code::n, "The bits of a frame that are sent.")
        .def_property_readonly(
            "interleaver", [](const code& self) { return to_array(self.interleaver()); },
            "For each step of the second encoder, its data bit.")
        .def(py::pickle(
            [](const code& self) { return py::make_tuple(any_code(self).definition().identity()); },
            [](const py::tuple& state) {
                return to_python(any_code(state[0].cast<std::string>())).cast<code>();
            }))
        .def("__repr__", [](const code& self) {
            return py::str("<turbo_code: n={}, k={}>").format(self.n(), self.k());
        });
}

void bind_turbo_coders(py::module_& module)
{
    module.def(
        "turbo_encoder",
        [](const py::object& spec) -> std::shared_ptr<encoder> {
            return make_encoder(to_turbo_code(spec));
        },
        "code"_a,
        "An encoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: A turbo_code, or the SPEC of one.");

    const auto keywords = keyword_table::of_family("turbo");
    const std::string help =
        "A decoder for NumPy arrays of true log-likelihood ratios: the rule bcjr.\n\n"
        "Args:\n"
        "    code: A turbo_code, or the SPEC of one." +
        keywords.help({"max_iterations", "stop_early", "simd", "threads"});
    module.def(
        "turbo_decoder",
        [](const py::object& spec, int max_iterations, bool stop_early, const std::string& simd,
           int threads) {
            return family_decoder(to_turbo_code(spec),
                                  py::dict("rule"_a = "bcjr", "max_iterations"_a = max_iterations,
                                           "stop_early"_a = stop_early, "simd"_a = simd,
                                           "threads"_a = threads));
        },
        "code"_a, keywords["max_iterations"], py::kw_only(), keywords["stop_early"],
        keywords["simd"], keywords["threads"], help.c_str());
}

void bind_msdd(py::module_& module)
{
    const auto keywords = keyword_table::of_modem("turbo");
    const std::string help =
        "Those of the MSDD receiver.\n\nArgs:" +
        keywords.help({"rule", "window", "max_iterations", "stop_early", "doppler",
                       "noise_variance", "signal_power", "frequency_offset", "simd"});
    py::class_<msdd_settings>(module, "msdd_settings", help.c_str())
        .def(py::init(&make_msdd_settings), py::kw_only(), keywords["rule"], keywords["window"],
             keywords["max_iterations"], keywords["stop_early"], keywords["doppler"],
             keywords["noise_variance"], keywords["signal_power"], keywords["frequency_offset"],
             keywords["simd"]);
    module.def(
        "msdd_transmitter",
        [](const py::object& spec) -> std::shared_ptr<modulator> {
            return make_modulator(to_turbo_code(spec));
        },
        "code"_a,
        "Turns arrays of k bits into frames of differential QPSK, with encode().\n\n"
        "Args:\n"
        "    code: A turbo_code, or the SPEC of one.");
    module.def("msdd_receiver",
               [](const py::object& spec, msdd_settings settings,
                  int threads) -> std::shared_ptr<demodulator> {
                   return make_demodulator(to_turbo_code(spec),
                                           settings.given.set("threads", std::to_string(threads)));
               });
}

} // namespace

void bind_turbo(py::module_& module)
{
    bind_code(module);
    bind_turbo_coders(module);
    bind_msdd(module);
}

} // namespace gr::softfec::python
