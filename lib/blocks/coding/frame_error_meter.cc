// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/frame_error_meter.h>

#include "base/arithmetic.h"
#include "base/frame_check.h"
#include "base/reject.h"
#include "blocks/flow/frame_pdu.h"

#include <algorithm>
#include <atomic>
#include <deque>

namespace gr::softfec {
namespace {

constexpr size_t shown_rates = 200;

class frame_error_meter_impl : public frame_error_meter
{
public:
    frame_error_meter_impl(size_t window, size_t in_flight, size_t crc_bytes)
        : gr::block("frame_error_meter", no_streams(), no_streams()), d_window(window),
          d_in_flight(in_flight)
    {
        message_port_register_out(d_rate_port);
        for (const bool is_sent : {true, false}) {
            const pmt::pmt_t port = pmt::mp(is_sent ? "sent" : "received");
            message_port_register_in(port);
            set_msg_handler(port, [this, is_sent, crc_bytes](const pmt::pmt_t& pdu) {
                const bool has_bytes = pmt::is_pair(pdu) && pmt::is_u8vector(pmt::cdr(pdu));
                const payload bytes = has_bytes ? pmt::u8vector_elements(pmt::cdr(pdu)) : payload{};
                if (is_sent)
                    note_sent(bytes);
                else
                    note_received({bytes.data(), bytes.data() + excess(bytes.size(), crc_bytes)});
            });
        }
    }

    std::map<std::string, uint64_t> counts() const override
    {
        return {{"received", d_received}, {"lost", d_lost}};
    }

private:
    using payload = std::vector<uint8_t>;

    void note_sent(const payload& sent)
    {
        d_waiting.push_back(sent);
        if (const auto early = std::find(d_early.begin(), d_early.end(), sent);
            early != d_early.end()) {
            d_early.erase(early);
            count_up_to(sent);
        }
        if (d_waiting.size() > d_in_flight)
            count_oldest(true);
    }

    void note_received(const payload& received)
    {
        if (std::find(d_waiting.begin(), d_waiting.end(), received) != d_waiting.end())
            return count_up_to(received);
        d_early.push_back(received);
        if (d_early.size() > d_in_flight)
            d_early.pop_front();
    }

    void count_up_to(const payload& received)
    {
        while (d_waiting.front() != received)
            count_oldest(true);
        count_oldest(false);
    }

    void count_oldest(bool is_lost)
    {
        d_waiting.pop_front();
        ++(is_lost ? d_lost : d_received);
        d_recent.push_back(is_lost);
        if (d_recent.size() > d_window)
            d_recent.pop_front();
        d_rates.erase(d_rates.begin());
        d_rates.push_back(static_cast<float>(std::count(d_recent.begin(), d_recent.end(), true)) /
                          static_cast<float>(d_recent.size()));
        message_port_pub(d_rate_port,
                         pmt::cons(pmt::PMT_NIL, pmt::init_f32vector(shown_rates, d_rates)));
    }

    size_t d_window;
    size_t d_in_flight;
    std::deque<payload> d_waiting;
    std::deque<payload> d_early; ///< the two ports keep no common order
    std::deque<bool> d_recent;   ///< whether each was lost
    std::vector<float> d_rates = std::vector<float>(shown_rates);
    std::atomic<uint64_t> d_received = 0;
    std::atomic<uint64_t> d_lost = 0;
    const pmt::pmt_t d_rate_port = pmt::mp("rate");
};

} // namespace

frame_error_meter::sptr frame_error_meter::make(int window, int in_flight)
{
    return make_for_crc(window, in_flight, fcs_bytes);
}

frame_error_meter::sptr frame_error_meter::make_for_crc(int window, int in_flight, int crc_bytes)
{
    if (window < 1 || in_flight < 1)
        reject("window and in_flight must be positive, not ", window, ", ", in_flight);
    require_range("crc_bytes", crc_bytes, 0, 8);
    return gnuradio::make_block_sptr<frame_error_meter_impl>(window, in_flight, crc_bytes);
}

} // namespace gr::softfec
