// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/softfec/codec.h>

#include <memory>
#include <string>

// Any code as an object for GNU Radio's own encoder and decoder blocks. In the tagged and async
// blocks a packet may span several frames, and the encoder fills the last one with zeros. With the
// convolutional coders of an any_code, a packet of any length is one frame.

namespace gr::softfec {

/// The stock block that an object is made for. These blocks do not say who they are, and each
/// needs other answers.
enum class fecapi_host {
    /// A guess from the block's calls. An encoder takes a call of rate() for that of the packed
    /// async block if it has no frame size yet, and three or more pointers to it exist.
    automatic,
    extended, ///< the stream block
    tagged,
    async,
    packed_async, ///< an encoder's rate() is then large enough to make room for any packet
};

/// From "auto", "extended", "tagged", "async" or "packed-async".
SOFTFEC_API fecapi_host parse_fecapi_host(const std::string& name);

/// For the stock encoder blocks, each of which needs its own.
SOFTFEC_API fec::generic_encoder::sptr to_fecapi(std::shared_ptr<encoder> coder,
                                                 fecapi_host host = fecapi_host::automatic);
/// For the stock decoder blocks, each of which needs its own.
SOFTFEC_API fec::generic_decoder::sptr to_fecapi(std::shared_ptr<decoder> coder,
                                                 fecapi_host host = fecapi_host::automatic);

/// The same, but each item of a message is a byte of eight bits. The stock block must not pack too.
SOFTFEC_API fec::generic_encoder::sptr to_packed_fecapi(std::shared_ptr<encoder> coder,
                                                        fecapi_host host = fecapi_host::automatic);
/// Likewise for a decoder.
SOFTFEC_API fec::generic_decoder::sptr to_packed_fecapi(std::shared_ptr<decoder> coder,
                                                        fecapi_host host = fecapi_host::automatic);

} // namespace gr::softfec
