// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/coding/bit_error_meter.h"

#include "base/arithmetic.h"
#include "base/reject.h"

#include <algorithm>
#include <mutex>

namespace gr::softfec {
namespace {

class bit_error_meter_impl : public bit_error_meter
{
public:
    explicit bit_error_meter_impl(uint64_t frame_bits)
        : gr::sync_block("bit_error_meter", io_signature::make(2, 2, 1),
                         io_signature::make(0, 0, 0)),
          d_frame_bits(frame_bits)
    {
    }

    std::map<std::string, uint64_t> counts() const override
    {
        const std::lock_guard lock(d_mutex);
        return {{"frames", divide_up(d_bits, d_frame_bits)},
                {"frame_errors", d_frame_errors},
                {"bits", d_bits},
                {"bit_errors", d_bit_errors}};
    }

    int work(int noutput_items, gr_vector_const_void_star& input_items,
             gr_vector_void_star& /*output_items*/) override
    {
        const auto* sent = static_cast<const uint8_t*>(input_items[0]);
        const auto* decoded = static_cast<const uint8_t*>(input_items[1]);
        const std::lock_guard lock(d_mutex);
        for (size_t first = 0, count = noutput_items; first < count;) {
            const uint64_t place = d_bits % d_frame_bits;
            const size_t length = std::min<uint64_t>(count - first, d_frame_bits - place);
            unsigned errors = 0;
            for (size_t i = first; i < first + length; ++i)
                errors += (sent[i] ^ decoded[i]) & 1;
            const bool was_wrong = place != 0 && d_frame_is_wrong;
            d_frame_is_wrong = was_wrong || errors != 0;
            d_frame_errors += d_frame_is_wrong && !was_wrong ? 1 : 0;
            d_bit_errors += errors;
            d_bits += length;
            first += length;
        }
        return noutput_items;
    }

private:
    uint64_t d_frame_bits;
    mutable std::mutex d_mutex;
    uint64_t d_bits = 0;
    uint64_t d_bit_errors = 0;
    uint64_t d_frame_errors = 0;
    bool d_frame_is_wrong = false;
};

} // namespace

bit_error_meter::sptr bit_error_meter::make(uint64_t frame_bits)
{
    require_positive("frame_bits", static_cast<double>(frame_bits));
    return gnuradio::make_block_sptr<bit_error_meter_impl>(frame_bits);
}

} // namespace gr::softfec
