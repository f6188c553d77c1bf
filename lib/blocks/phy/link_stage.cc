// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/link.h>

#include "blocks/flow/capture_tags.h"
#include "blocks/flow/message_flow.h"
#include "blocks/phy/layer_pdu.h"
#include "blocks/phy/link_pdu.h"
#include "phy/link/layer.h"
#include "phy/link/payload_decoder.h"

#include <atomic>
#include <stdexcept>

namespace gr::softfec {
namespace {

class link_stage_impl : public link_stage, message_stage
{
public:
    /// Gives the message for a burst, or null.
    using step = std::function<pmt::pmt_t(link::burst)>;

    link_stage_impl(const char* name, pmt::pmt_t out_port, step process)
        : gr::block(name, no_streams(), no_streams()), message_stage(bursts_port()),
          d_out_port(std::move(out_port)), d_process(std::move(process))
    {
        message_port_register_out(d_out_port);
    }

    uint64_t dropped_bursts() const override { return d_dropped + d_inbox.dropped(); }

private:
    void handle(const pmt::pmt_t& pdu) override
    {
        pmt::pmt_t result;
        try {
            result = d_process(burst_of(pdu));
        } catch (const std::logic_error& mistake) {
            d_logger->warn("dropped a message: {}", mistake.what());
        }
        if (!result) {
            ++d_dropped;
            return;
        }
        publish(d_out_port, stamped_like(pdu, result), 256);
    }

    pmt::pmt_t d_out_port;
    step d_process;
    std::atomic<uint64_t> d_dropped = 0;
};

} // namespace

link_stage::sptr link_stage::make_demapper()
{
    return gnuradio::make_block_sptr<link_stage_impl>("link_demapper", bursts_port(),
                                                      [](link::burst burst) {
                                                          demap(burst, instruction_set::automatic);
                                                          return burst_pdu_of(burst);
                                                      });
}

link_stage::sptr link_stage::make_decoder(const std::vector<link::code>& codes, int max_iterations)
{
    link::receiver_settings settings;
    settings.codes = codes;
    settings.max_iterations = max_iterations;
    return make_decoder_with(settings);
}

link_stage::sptr link_stage::make_decoder_with(const link::receiver_settings& settings)
{
    const auto decoder = std::make_shared<link::payload_decoder>(settings);
    return gnuradio::make_block_sptr<link_stage_impl>(
        "link_decoder", frames_port(), [decoder](const link::burst& burst) {
            const auto frame = decoder->decode(burst);
            return frame ? pdu_of(link::layer_frame(*frame)) : nullptr;
        });
}

} // namespace gr::softfec
