// SPDX-License-Identifier: GPL-3.0-or-later
#include "family_settings.h"

namespace gr::softfec::python {
namespace {

std::shared_ptr<decoder> ldpc_decoder(const py::object& code, int max_iterations,
                                      const std::string& rule, const std::string& schedule,
                                      const std::string& precision, double normalisation,
                                      double offset, double damping, double alpha,
                                      const std::string& kernel, const std::string& simd,
                                      int threads)
{
    return family_decoder(any_code(to_ldpc_code(code)),
                          py::dict("max_iterations"_a = max_iterations, "rule"_a = rule,
                                   "schedule"_a = schedule, "precision"_a = precision,
                                   "normalisation"_a = normalisation, "offset"_a = offset,
                                   "damping"_a = damping, "alpha"_a = alpha, "kernel"_a = kernel,
                                   "simd"_a = simd, "threads"_a = threads));
}

} // namespace

void bind_ldpc(py::module_& module)
{
    bind_ldpc_code(module);
    module.def(
        "ldpc_encoder",
        [](const py::object& code) -> std::shared_ptr<encoder> {
            return ldpc::make_encoder(to_ldpc_code(code));
        },
        "code"_a,
        "An encoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: An ldpc_code, or anything that ldpc_code takes.");

    const auto keywords = keyword_table::of_family("ldpc");
    const std::string help =
        "A decoder for NumPy arrays.\n\n"
        "Args:\n"
        "    code: An ldpc_code, or anything that ldpc_code takes." +
        keywords.help({"max_iterations", "rule", "schedule", "precision", "normalisation", "offset",
                       "damping", "alpha", "kernel", "simd", "threads"});
    module.def("ldpc_decoder", ldpc_decoder, "code"_a, keywords["max_iterations"], py::kw_only(),
               keywords["rule"], keywords["schedule"], keywords["precision"],
               keywords["normalisation"], keywords["offset"], keywords["damping"],
               keywords["alpha"], keywords["kernel"], keywords["simd"], keywords["threads"],
               help.c_str());
}

} // namespace gr::softfec::python
