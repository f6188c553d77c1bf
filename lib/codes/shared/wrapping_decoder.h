// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <memory>
#include <utility>

namespace gr::softfec {

/// A decoder that adds something to another, and is otherwise like it.
class wrapping_decoder : public decoder
{
public:
    explicit wrapping_decoder(std::unique_ptr<decoder> plain) : d_plain(std::move(plain)) {}

    std::string name() const final { return d_plain->name(); }
    size_t k() const final { return d_plain->k(); }
    size_t n() const final { return d_plain->n(); }
    bool has_soft_output() const final { return d_plain->has_soft_output(); }
    bool has_soft_codeword() const final { return d_plain->has_soft_codeword(); }
    bool counts_corrections() const override { return d_plain->counts_corrections(); }
    size_t preferred_batch() const final { return d_plain->preferred_batch(); }
    elastic_coder* elastic() final { return d_plain->elastic(); }

protected:
    decoder& plain() { return *d_plain; }

private:
    std::unique_ptr<decoder> d_plain;
};

/// For code that serves floats and bytes alike.
inline void decode_either(decoder& coder, const float* soft_bits, size_t frames,
                          const decoder_output& output)
{
    coder.decode(soft_bits, frames, output);
}

inline void decode_either(decoder& coder, const soft_bytes& soft_bits, size_t frames,
                          const decoder_output& output)
{
    coder.decode_bytes(soft_bits, frames, output);
}

} // namespace gr::softfec
