// SPDX-License-Identifier: GPL-3.0-or-later
#include "family_settings.h"

#include "base/reject.h"
#include "codes/conv/general_code.h"

#include <gnuradio/softfec/conv/check_search.h>

namespace gr::softfec::python {
namespace {

using conv::code;
using conv::found_check;
using conv::polynomial_pair;

std::shared_ptr<decoder> conv_decoder(const py::object& spec, const std::string& rule,
                                      const std::string& method, int max_iterations,
                                      const std::vector<polynomial_pair>& checks, double scale,
                                      bool keep_messages, const std::string& simd, int threads)
{
    return family_decoder(conv::with_fixed_frames(to_any_code(spec)),
                          py::dict("rule"_a = rule, "method"_a = method,
                                   "max_iterations"_a = max_iterations, "checks"_a = checks,
                                   "scale"_a = scale, "keep_messages"_a = keep_messages,
                                   "simd"_a = simd, "threads"_a = threads),
                          {"method", "checks"});
}

std::vector<found_check> checks_of(const py::object& spec, size_t max_degree)
{
    const any_code opened = to_any_code(spec);
    if (!opened.as<code>())
        reject("the search needs a code such as conv-3/4 or conv-G1-G2-PATTERN, not ",
               opened.name());
    const py::gil_scoped_release others_may_run;
    return conv::search_checks(*opened.as<code>(), max_degree);
}

py::tuple as_tuple(const polynomial_pair& pair)
{
    return py::make_tuple(pair[0], pair[1]);
}

/// Takes signed numbers, so that a negative one gets a message that names it.
size_t frame_length(long k)
{
    require_range("the frame length k", k, size_t{1}, code::max_k);
    return k;
}

void bind_code(py::module_& module)
{
    py::class_<code>(module, "conv_code",
                     "A punctured convolutional code, on frames of k bits with a zero tail.\n\n"
                     "Args:\n"
                     "    spec: conv-1/2, conv-2/3, conv-3/4 or conv-5/6 for 802.11's code; or\n"
                     "        conv-G1-G2-PATTERN with octal generators whose bit i is the\n"
                     "        coefficient of D^i, such as conv-155-117-1110.\n"
                     "    k: The message bits of a frame.")
        .def(py::init([](const std::string& spec, long k) { return code(spec, frame_length(k)); }),
             "spec"_a = "conv-1/2", "k"_a = 1024)
        .def_property_readonly("name", &code::name, "The code's name.")
        .def_property_readonly("k", &code::k, "The message bits of a frame.")
        .def_property_readonly("n", &code::n, "The bits of a frame that are sent.")
        .def_property_readonly(
            "generators", [](const code& self) { return as_tuple(self.generators()); },
            "The two polynomials, with the coefficient of D^i in bit i.")
        .def_property_readonly("pattern", &code::pattern,
                               "A 1 for each bit that is sent; it repeats.")
        .def(py::pickle(
            [](const code& self) {
                return py::make_tuple(self.generators(), self.pattern(), self.k());
            },
            [](const py::tuple& state) {
                return code(state[0].cast<polynomial_pair>(), state[1].cast<std::string>(),
                            state[2].cast<size_t>());
            }))
        .def("__repr__", [](const code& self) {
            return py::str("<conv_code {}: n={}, k={}>").format(self.name(), self.n(), self.k());
        });
}

void bind_encoder_and_decoder(py::module_& module)
{
    module.def(
        "conv_encoder",
        [](const py::object& spec) -> std::shared_ptr<encoder> {
            return make_encoder(conv::with_fixed_frames(to_any_code(spec)));
        },
        "code"_a,
        "An encoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: A conv_code, or the SPEC of a convolutional code.");

    const auto keywords = keyword_table::of_family("conv");
    const std::string help = "A decoder for NumPy arrays. The rule auto is viterbi.\n\n"
                             "Args:\n"
                             "    code: A conv_code, or the SPEC of a convolutional code." +
                             keywords.help({"rule", "method", "max_iterations", "checks", "scale",
                                            "keep_messages", "simd", "threads"});
    module.def("conv_decoder", conv_decoder, "code"_a, py::kw_only(), "rule"_a = "viterbi",
               keywords["method"], keywords["max_iterations"], "checks"_a = py::tuple(),
               keywords["scale"], keywords["keep_messages"], keywords["simd"], keywords["threads"],
               help.c_str());
}

void bind_check_search(py::module_& module)
{
    py::class_<found_check>(module, "conv_check", "A parity check: a polynomial on each stream.")
        .def_property_readonly(
            "polynomials", [](const found_check& self) { return as_tuple(self.polynomials); },
            "On the first and the second stream.")
        .def("__repr__",
             [](const found_check& self) {
                 return py::str("<conv_check {:o}/{:o}: weight {}, {} four-cycles>")
                     .format(self.polynomials[0], self.polynomials[1], self.weight,
                             self.four_cycles);
             })
        .def_readonly("degree", &found_check::degree, "The higher of their degrees.")
        .def_readonly("weight", &found_check::weight, "How many bits it checks.")
        .def_readonly("four_cycles", &found_check::four_cycles, "For each check node of its graph.")
        .def_readonly(
            "lone_punctured", &found_check::lone_punctured,
            "The places in the pattern whose bit is at times the check's only punctured one.");
    module.def("search_checks", checks_of, "code"_a, "max_degree"_a = 21,
               "The checks that hold a single punctured bit, with the fewest four-cycles first.\n\n"
               "Args:\n"
               "    code: A conv_code, or the SPEC of one.\n"
               "    max_degree: Of the polynomials. The time doubles with each degree.");
}

} // namespace

void bind_conv(py::module_& module)
{
    bind_code(module);
    bind_encoder_and_decoder(module);
    bind_check_search(module);
}

} // namespace gr::softfec::python
