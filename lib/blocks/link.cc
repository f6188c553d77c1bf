// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/link.h>

#include "base/names.h"
#include "blocks/link_pdu.h"
#include "blocks/receiver_block.h"
#include "blocks/transmitter_block.h"
#include "phy/link/burst_synchroniser.h"

#include <gnuradio/softfec/link/transmitter.h>

namespace gr::softfec {
namespace {

class link_transmitter_c_impl : public transmitter_block<link_transmitter_c>
{
public:
    link_transmitter_c_impl(std::vector<link::code> codes, modulation scheme,
                            double samples_per_symbol, size_t gap, float amplitude)
        : gr::block("link_transmitter", no_streams(), no_streams()),
          transmitter_block(gap, amplitude), d_transmitter(samples_per_symbol),
          d_codes(std::move(codes)), d_scheme(scheme)
    {
        if (d_codes.empty())
            reject("the transmitter needs a code");
        d_transmitter.transmit({0}, d_codes[0], scheme); // rejects a pair that cannot be sent
    }

private:
    const link::code& code_named(const std::string& name)
    {
        for (const link::code& known : d_codes)
            if (known.name() == name)
                return known;
        const std::vector<std::string> names = link::code_names();
        const std::string& exact = names[find_name("code", name, {names.begin(), names.end()})];
        return exact == name ? d_codes.emplace_back(exact) : code_named(exact);
    }

    std::vector<gr_complex> burst_of(const pmt::pmt_t& pdu) override
    {
        const std::vector<uint8_t> payload = bytes_of(pdu);
        const pdu_metadata metadata(pdu);
        const pmt::pmt_t code = metadata["code"];
        const pmt::pmt_t scheme = metadata["modulation"];
        return d_transmitter.transmit(
            payload, code ? code_named(pmt::symbol_to_string(code)) : d_codes[0],
            scheme ? parse_modulation(pmt::symbol_to_string(scheme)) : d_scheme);
    }

    link::transmitter d_transmitter;
    std::vector<link::code> d_codes;
    modulation d_scheme;
};

template <class Receiver, auto to_message>
class link_receiver_c_impl : public receiver_block<link_receiver_c, Receiver, to_message>
{
public:
    template <class... Arguments>
    explicit link_receiver_c_impl(const char* name, const Arguments&... arguments)
        : gr::block(name, no_streams(), no_streams()),
          receiver_block<link_receiver_c, Receiver, to_message>(arguments...)
    {
    }
};

} // namespace

link_transmitter_c::sptr link_transmitter_c::make(const std::vector<link::code>& codes,
                                                  modulation scheme, double samples_per_symbol,
                                                  size_t gap, float amplitude)
{
    return gnuradio::make_block_sptr<link_transmitter_c_impl>(codes, scheme, samples_per_symbol,
                                                              gap, amplitude);
}

link_receiver_c::sptr link_receiver_c::make(const link::receiver_settings& settings,
                                            size_t max_queued_frames)
{
    return gnuradio::make_block_sptr<link_receiver_c_impl<link::receiver, link_pdu_of>>(
        "link_receiver", frames_port(), max_queued_frames, settings.threads, settings);
}

link_receiver_c::sptr link_receiver_c::make_synchroniser(double symbol_rate,
                                                         const std::vector<link::code>& codes,
                                                         size_t max_queued_bursts)
{
    return gnuradio::make_block_sptr<link_receiver_c_impl<link::burst_synchroniser, burst_pdu_of>>(
        "link_synchroniser", bursts_port(), max_queued_bursts, 1, symbol_rate, codes,
        instruction_set::automatic);
}

} // namespace gr::softfec
