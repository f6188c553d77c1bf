// SPDX-License-Identifier: GPL-3.0-or-later
// The LDPC encoding process of the HT clause of 802.11, with its inequalities in integers.

#include "phy/wlan/format/ldpc_framing.h"

#include "base/arithmetic.h"

namespace gr::softfec::wlan {
namespace {

size_t whole_symbols(size_t payload_bits, size_t coded_bits_per_symbol, code_rate rate)
{
    return coded_bits_per_symbol *
           divide_up(payload_bits * rate.denominator, coded_bits_per_symbol * rate.numerator);
}

} // namespace

ldpc_framing::ldpc_framing(size_t payload_bits, size_t coded_bits_per_symbol, code_rate rate)
    : ldpc_framing(payload_bits, whole_symbols(payload_bits, coded_bits_per_symbol, rate),
                   whole_symbols(payload_bits, coded_bits_per_symbol, rate) + coded_bits_per_symbol,
                   rate, std::nullopt)
{
}

ldpc_framing::ldpc_framing(size_t payload_bits, size_t available, size_t available_with_extra,
                           code_rate rate, std::optional<bool> extra)
    : d_available(available)
{
    const size_t parity_share = rate.denominator - rate.numerator;
    const auto has_room = [&](size_t margin) {
        return (d_available - payload_bits) * rate.denominator >= margin * parity_share;
    };
    if (d_available <= 648) {
        d_n = has_room(912) ? 1296 : 648;
    } else if (d_available <= 1296) {
        d_n = has_room(1464) ? 1944 : 1296;
    } else if (d_available > 2592) {
        d_codewords = divide_up(payload_bits * rate.denominator, 1944 * rate.numerator);
    } else if (d_available > 1944) {
        d_codewords = 2;
        d_n = has_room(2916) ? 1944 : 1296;
    }
    d_k = d_n * rate.numerator / rate.denominator;

    const size_t parity = d_codewords * (d_n - d_k);
    d_shortened = excess(d_codewords * d_k, payload_bits);
    d_punctured = excess(payload_bits + parity, d_available);
    const bool little_shortening =
        10 * d_shortened * parity_share < 12 * d_punctured * rate.numerator;
    d_extra = extra.value_or(10 * d_punctured > 3 * parity ||
                             (10 * d_punctured > parity && little_shortening));
    if (d_extra) {
        d_available = available_with_extra;
        d_punctured = excess(payload_bits + parity, d_available);
    }
    d_repeated = excess(d_available, payload_bits + parity);
}

ldpc_framing::share ldpc_framing::share_of(size_t codeword) const
{
    const auto part_of = [&](size_t total) {
        return total / d_codewords + (codeword < total % d_codewords ? 1 : 0);
    };
    return {d_k - part_of(d_shortened), d_n - d_k - part_of(d_punctured), part_of(d_repeated)};
}

} // namespace gr::softfec::wlan
