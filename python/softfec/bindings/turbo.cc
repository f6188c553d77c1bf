// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/reject.h"
#include "codes/family.h"
#include "codes/turbo/option_names.h"

#include <gnuradio/softfec/sim/msdd_scheme.h>

namespace gr::softfec::python {
namespace {

using turbo::code;
using maybe = std::optional<float>;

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

turbo::receiver_settings make_settings(const std::string& rule, int window, int max_iterations,
                                       bool stop_early, maybe doppler, maybe noise_variance,
                                       maybe signal_power, maybe frequency_offset,
                                       const std::string& simd)
{
    return {turbo::parse_detector(rule),
            window,
            {max_iterations, stop_early, parse_instruction_set(simd)},
            doppler,
            noise_variance,
            signal_power,
            frequency_offset};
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

} // namespace

void bind_turbo(py::module_& module)
{
    bind_code(module);
    const turbo::receiver_settings defaults;
    module.def(
        "turbo_encoder",
        [](const code& which) -> std::shared_ptr<encoder> { return turbo::make_encoder(which); },
        "code"_a,
        "An encoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: A turbo_code.");
    module.def(
        "turbo_decoder",
        [](const code& which, int max_iterations, bool stop_early,
           const std::string& simd) -> std::shared_ptr<decoder> {
            return released_decoder(turbo::make_decoder(which, {max_iterations, stop_early,
                                                                parse_instruction_set(simd)}),
                                    any_code(which), "auto");
        },
        "code"_a, "max_iterations"_a = defaults.turbo.max_iterations, py::kw_only(),
        "stop_early"_a = true, "simd"_a = "auto",
        "A decoder for NumPy arrays of true log-likelihood ratios.\n\n"
        "Args:\n"
        "    code: A turbo_code.\n"
        "    max_iterations: The most iterations for a frame.\n"
        "    stop_early: Stop when both constituent decoders are sure of the same bits.\n"
        "    simd: The instruction set: auto, or one of instruction_sets().");

    py::class_<turbo::receiver_settings>(
        module, "msdd_settings",
        "Those of the MSDD receiver.\n\n"
        "Args:\n"
        "    rule: msdd, msdd-forward, differential or coherent.\n"
        "    window: How many earlier symbols predict each one, from 1 to 5.\n"
        "    max_iterations: The most iterations for a frame.\n"
        "    stop_early: Stop when both constituent decoders are sure of the same bits.\n"
        "    doppler: The largest Doppler shift, in cycles a symbol. This and the next\n"
        "        three are estimated from each frame unless they are given.\n"
        "    noise_variance: That of the complex sample.\n"
        "    signal_power: The mean power of a sample without the noise.\n"
        "    frequency_offset: That of the carrier, in cycles a symbol.\n"
        "    simd: The instruction set: auto, or one of instruction_sets().")
        .def(py::init(&make_settings), py::kw_only(), "rule"_a = "msdd",
             "window"_a = defaults.window, "max_iterations"_a = defaults.turbo.max_iterations,
             "stop_early"_a = true, "doppler"_a = py::none(), "noise_variance"_a = py::none(),
             "signal_power"_a = py::none(), "frequency_offset"_a = py::none(), "simd"_a = "auto");
    module.def(
        "msdd_transmitter",
        [](const code& which) -> std::shared_ptr<modulator> {
            return turbo::make_transmitter(which);
        },
        "code"_a,
        "Turns arrays of k bits into frames of differential QPSK, with encode().\n\n"
        "Args:\n"
        "    code: A turbo_code.");
    module.def("msdd_receiver",
               [](const code& which,
                  const turbo::receiver_settings& settings) -> std::shared_ptr<demodulator> {
                   return turbo::make_receiver(which, settings);
               });
    module.def("msdd_link",
               [](const code& which, const turbo::receiver_settings& settings,
                  bool told) -> std::shared_ptr<sim::scheme> {
                   return sim::make_msdd_link(which, settings, told);
               });
}

} // namespace gr::softfec::python
