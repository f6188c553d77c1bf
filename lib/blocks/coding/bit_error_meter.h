// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>
#include <gnuradio/sync_block.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>

namespace gr::softfec {

/// Compares two streams with a bit in each byte: what was sent, and what was decoded.
class SOFTFEC_API bit_error_meter : public virtual gr::sync_block
{
public:
    using sptr = std::shared_ptr<bit_error_meter>;
    static sptr make(uint64_t frame_bits);

    /// "frames", "frame_errors", "bits" and "bit_errors". A frame counts once it begins.
    virtual std::map<std::string, uint64_t> counts() const = 0;
};

} // namespace gr::softfec
