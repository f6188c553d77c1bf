// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/decoder.h>

#include <iostream>

int main()
{
    using namespace gr::softfec;
    const ldpc::code code = ldpc::named_code("wifi-1944-1/2");
    const std::vector<uint8_t> message(code.k(), 1);
    std::vector<uint8_t> word(code.n());
    make_encoder(code)->encode(message.data(), 1, word.data());

    std::vector<float> soft_bits(code.n());
    for (size_t i = 0; i < word.size(); ++i) {
        const bool flipped = i % 50 == 0;
        soft_bits[i] = (word[i] == 1) != flipped ? 4 : -4;
    }

    std::vector<uint8_t> decoded(code.k());
    decode_status status;
    make_decoder(code)->decode(soft_bits.data(), 1, {decoded.data(), &status});
    std::cout << (decoded == message ? "corrected" : "failed") << " in " << status.iterations
              << " iterations\n";
    return decoded == message ? 0 : 1;
}
