// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <memory>
#include <vector>

namespace gr::softfec {

/// Shares the frames of each call among equal decoders, with a thread for each.
template <class Input>
SOFTFEC_API std::unique_ptr<basic_decoder<Input>>
in_threads(std::vector<std::shared_ptr<basic_decoder<Input>>> decoders);

} // namespace gr::softfec
