// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/turbo/code.h>

#include "base/arithmetic.h"
#include "base/random.h"
#include "base/reject.h"
#include "codes/turbo/interleavers.h"
#include "codes/turbo/option_names.h"

#include <ios>

namespace gr::softfec::turbo {

code::code(const code_settings& settings) : d_settings(settings)
{
    require_range("the frame length k", settings.k, size_t{2}, max_k);
    if (settings.feedback % 2 == 0 || settings.feedback == 1 || settings.forward == 0 ||
        settings.forward == settings.feedback || memory() > 6)
        reject(std::oct, "the polynomials ", settings.feedback, " and ", settings.forward,
               " (octal) must differ and have a degree of at most 6, and the feedback must be odd "
               "and above 1");
    d_interleaver =
        make_interleaver(settings.interleaver, settings.k, derive_seed(settings.seed, 0), true);
}

std::string code::name() const
{
    return "turbo-" + std::to_string(k());
}

size_t code::memory() const
{
    return degree_of(d_settings.feedback | d_settings.forward);
}

interleaver_kind parse_interleaver(const std::string& name)
{
    return value_named("interleaver", name, interleaver_names);
}

bit_mapping parse_mapping(const std::string& name)
{
    return value_named("mapping", name, mapping_names);
}

} // namespace gr::softfec::turbo
