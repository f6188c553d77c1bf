// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>

#include <memory>

namespace gr::softfec {

/// One transmission of a transport block.
struct transmission {
    size_t n = 0;  ///< coded bits
    size_t rv = 0; ///< the redundancy version, from 0 to 3
    size_t qm = 2; ///< the bits of a symbol
    size_t layers = 1;
};

/// One HARQ process of 5G NR or LTE: it adds up the transmissions of a transport block until that
/// decodes. Their soft bits must all have the same scale.
class SOFTFEC_API harq_decoder
{
public:
    /// The code is that of the first transmission, such as "nr:tbs=8424,n=12000".
    explicit harq_decoder(const any_code& code, const options& settings = {});
    harq_decoder(const harq_decoder&) = delete;
    harq_decoder& operator=(const harq_decoder&) = delete;
    ~harq_decoder();

    size_t k() const;
    transmission first_transmission() const;

    /// Adds `sent.n` soft bits, and writes the k best bits so far. Code blocks whose CRC held
    /// before are not decoded again.
    decode_status decode(const float* soft_bits, const transmission& sent, uint8_t* bits);

    /// Forgets everything, for the next transport block.
    void reset();

private:
    struct process;
    std::unique_ptr<process> d_process;
};

} // namespace gr::softfec
