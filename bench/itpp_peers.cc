// SPDX-License-Identifier: GPL-3.0-or-later
// IT++'s decoders behind a C interface, as peers for `softfec bench`. Nothing else uses IT++.

#include <itpp/comm/convcode.h>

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
}
