// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/harq.h>

#include "base/reject.h"
#include "codes/shared/status.h"
#include "standards/cellular/block_receiver.h"

namespace gr::softfec {

struct harq_decoder::process {
    cellular::block_receiver receiver;
    std::vector<std::vector<float>> buffers{};
    std::vector<bool> has_passed{};
    std::vector<uint8_t> checked{}; ///< the payload and its CRC
};

harq_decoder::harq_decoder(const any_code& code, const options& settings)
{
    const auto* chain = code.as<cellular::transport_chain>();
    if (!chain)
        reject("HARQ needs a transport block, such as nr:tbs=1000,n=3000; ", code.name(),
               " is none");
    std::vector<size_t> places;
    places.reserve(chain->groups.size());
    for (const cellular::block_group& group : chain->groups)
        places.push_back(std::max(group.buffer.size, group.bits));
    d_process =
        std::make_unique<process>(process{{*chain, places, checked_settings(code, settings)}});
    d_process->buffers.resize(chain->blocks());
    d_process->checked.resize(d_process->receiver.checked_bits());
    reset();
}

harq_decoder::~harq_decoder() = default;

size_t harq_decoder::k() const
{
    return d_process->receiver.chain().payload;
}

transmission harq_decoder::first_transmission() const
{
    return d_process->receiver.chain().transmissions.front();
}

void harq_decoder::reset()
{
    auto& [receiver, buffers, has_passed, checked] = *d_process;
    has_passed.assign(buffers.size(), false);
    for (size_t block = 0; block < buffers.size(); ++block)
        buffers[block].assign(receiver.decoder_of(block).n(), 0);
}

decode_status harq_decoder::decode(const float* soft_bits, const transmission& sent, uint8_t* bits)
{
    auto& [receiver, buffers, has_passed, checked] = *d_process;
    receiver.chain().check(sent);
    decode_status status{0, true};
    for (size_t block = 0; block < buffers.size(); ++block) {
        receiver.combine(block, sent, soft_bits, buffers[block].data());
        if (has_passed[block])
            continue;
        receiver.decode(block, buffers[block].data(), 1, false);
        const decode_status own = receiver.take(0, block, checked.data(), nullptr);
        has_passed[block] = own.checks_hold;
        status = worse_of(status, own);
    }
    if (status.checks_hold &&
        !receiver.chain().payload_check->holds(checked.data(), checked.size())) {
        status.checks_hold = false;
        has_passed.assign(buffers.size(), false); // one of them passed by chance
    }
    std::copy_n(checked.begin(), k(), bits);
    return status;
}

} // namespace gr::softfec
