// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/instruction_set.h>

#include "base/names.h"
#include "base/reject.h"
#include "simd/simd.h"

#include <hwy/targets.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <utility>

#if !(HWY_TARGETS & SOFTFEC_VECTOR_TARGETS) && !defined(SOFTFEC_ALLOW_SCALAR)
#error "No vector kernel would be built. To accept the slow ones, set -DSOFTFEC_ALLOW_SCALAR=ON."
#endif

namespace gr::softfec {
namespace {

constexpr std::array<named<instruction_set>, 6> names{{{"auto", instruction_set::automatic},
                                                       {"scalar", instruction_set::scalar},
                                                       {"sse4", instruction_set::sse4},
                                                       {"avx2", instruction_set::avx2},
                                                       {"avx512", instruction_set::avx512},
                                                       {"neon", instruction_set::neon}}};

} // namespace

std::vector<instruction_set> available_instruction_sets()
{
    static const int64_t usable = (hwy::SupportedTargets() | HWY_ENABLED_BASELINE) & HWY_TARGETS;
    std::vector<instruction_set> sets{instruction_set::scalar};
    for (const auto& [target, set] :
         {std::pair{SOFTFEC_NEON, instruction_set::neon},
          std::pair{HWY_SSE4, instruction_set::sse4}, std::pair{HWY_AVX2, instruction_set::avx2},
          std::pair{HWY_AVX3, instruction_set::avx512}})
        if ((usable & target) != 0)
            sets.push_back(set);
    return sets;
}

instruction_set resolve(instruction_set requested)
{
    const char* from_environment = std::getenv("SOFTFEC_SIMD");
    if (requested == instruction_set::automatic && from_environment && *from_environment != '\0')
        requested = value_named("SOFTFEC_SIMD", from_environment, names);

    const auto sets = available_instruction_sets();
    if (requested == instruction_set::automatic)
        return sets.back();
    if (std::find(sets.begin(), sets.end(), requested) == sets.end())
        reject("this processor lacks the instruction set ", to_string(requested),
               "; its widest is ", to_string(sets.back()));
    return requested;
}

instruction_set parse_instruction_set(const std::string& name)
{
    return value_named("instruction set", name, names);
}

std::string to_string(instruction_set set)
{
    return name_of(set, names);
}

size_t vector_bytes(instruction_set set)
{
    return select_kernel<size_t>(set, 1, 16, 32, 64, 16);
}

} // namespace gr::softfec
