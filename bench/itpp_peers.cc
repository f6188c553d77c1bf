// SPDX-License-Identifier: GPL-3.0-or-later
// IT++'s decoders behind a C interface, as peers for `softfec bench` and the tests. Nothing else
// uses IT++.

#include <itpp/comm/convcode.h>
#include <itpp/comm/ldpc.h>
#include <itpp/comm/turbo.h>

#include <algorithm>
#include <cstdint>

extern "C" {

/// Frames of the 802.11 code at rate 1/2 with a zero tail. Positive soft bits mean 1.
__attribute__((visibility("default"))) void itpp_viterbi(const float* soft_bits, int frames, int k,
                                                         uint8_t* bits)
{
    itpp::Convolutional_Code code;
    code.set_generator_polynomials(itpp::ivec("0133 0171"), 7);
    itpp::vec received(2 * (k + 6));
    itpp::bvec decoded;
    for (int frame = 0; frame < frames; ++frame) {
        for (int i = 0; i < received.size(); ++i)
            received[i] = -*soft_bits++;
        code.decode_tail(received, decoded);
        for (int i = 0; i < k; ++i)
            *bits++ = decoded[i].value();
    }
}

/// Belief propagation, for a code whose message comes first. A matrix is loaded only once.
__attribute__((visibility("default"))) void itpp_ldpc(const char* alist, const float* soft_bits,
                                                      int frames, int iterations, uint8_t* bits)
{
    static const itpp::LDPC_Parity matrix(alist, "alist");
    static itpp::LDPC_Code code(&matrix);
    code.set_exit_conditions(iterations);
    itpp::vec received(code.get_nvar());
    itpp::QLLRvec posteriors;
    for (int frame = 0; frame < frames; ++frame) {
        for (int i = 0; i < received.size(); ++i)
            received[i] = -*soft_bits++;
        code.bp_decode(code.get_llrcalc().to_qllr(received), posteriors);
        for (int i = 0; i < code.get_ninfo(); ++i)
            *bits++ = posteriors[i] < 0 ? 1 : 0;
    }
}

/// Frames of LTE's turbo code, whose layout is IT++'s too, with the scaled max-log rule.
__attribute__((visibility("default"))) void itpp_lte_turbo(const float* soft_bits, int frames,
                                                           int k, int iterations, uint8_t* bits)
{
    itpp::Turbo_Codec code;
    code.set_parameters(itpp::ivec("013 015"), itpp::ivec("013 015"), 4,
                        itpp::lte_turbo_interleaver_sequence(k), iterations, "LOGMAX", 0.75);
    code.set_scaling_factor(1);
    itpp::vec received(3 * k + 12);
    itpp::bvec decoded;
    for (int frame = 0; frame < frames; ++frame) {
        for (int i = 0; i < received.size(); ++i)
            received[i] = -*soft_bits++;
        code.decode(received, decoded);
        for (int i = 0; i < k; ++i)
            *bits++ = decoded[i].value();
    }
}

/// Frames of the terminated (37, 21) turbo code, laid out as ours are. IT++ takes rate 1/3.
__attribute__((visibility("default"))) void itpp_turbo(const float* soft_bits, int frames, int k,
                                                       const uint32_t* interleaver, int iterations,
                                                       uint8_t* bits)
{
    constexpr int tail_values = 16;
    itpp::ivec order(k);
    std::copy_n(interleaver, k, order._data());
    itpp::Turbo_Codec code;
    code.set_parameters(itpp::ivec("037 021"), itpp::ivec("037 021"), 5, order, iterations,
                        "LOGMAP");
    code.set_scaling_factor(1);
    itpp::vec received = itpp::zeros(3 * k + tail_values);
    itpp::bvec decoded;
    for (int frame = 0; frame < frames; ++frame, soft_bits += 2 * k + tail_values) {
        for (int i = 0; i < k; ++i) {
            received[3 * i] = -soft_bits[2 * i];
            received[3 * i + 1 + i % 2] = -soft_bits[2 * (i % 2 == 0 ? i : order[i]) + 1];
        }
        for (int i = 0; i < tail_values; ++i)
            received[3 * k + i] = -soft_bits[2 * k + i];
        code.decode(received, decoded);
        for (int i = 0; i < k; ++i)
            *bits++ = decoded[i].value();
    }
}
}
