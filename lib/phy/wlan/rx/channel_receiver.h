// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/dsss/plcp_decoder.h"
#include "phy/wlan/rx/speculative_decoder.h"

namespace gr::softfec::wlan {

/// Searches one channel for OFDM and 802.11b packets, and decodes them in turn. Each step waits for
/// all the samples that it could use, so no result depends on when they came.
class channel_receiver
{
public:
    channel_receiver(const receiver_settings& settings, double offset_hz, worker_pool& pool);
    channel_receiver(const channel_receiver&) = delete;
    channel_receiver& operator=(const channel_receiver&) = delete;
    ~channel_receiver() = default;

    /// These append to `frames`.
    void push(const sample* const* inputs, size_t first, size_t count, std::vector<frame>& frames);
    void flush(std::vector<frame>& frames);

    /// No frame that is yet to come starts before this input sample.
    uint64_t horizon() const;

    uint64_t packets_with(packet_result result) const
    {
        return d_results[static_cast<size_t>(result)];
    }

private:
    void work(std::vector<frame>& frames);
    bool detect();
    bool step(std::vector<frame>& frames);
    std::optional<synchronisation> synchronise(const detection& found);
    bool collect(size_t left, std::vector<frame>& frames);
    void go_on_after(packet_outcome outcome);
    void describe(frame& found) const;
    int64_t oldest_in_use() const;

    receiver_settings d_settings;
    double d_offset_hz;
    int d_width;
    antennas d_antennas;
    fourier_transform d_transform;
    ofdm_synchroniser d_synchroniser;
    packet_decoder d_decoder;
    std::optional<dsss::plcp_decoder> d_dsss;
    std::optional<speculative_decoder> d_speculator; ///< with several threads

    search_state d_search;
    bool d_speculation_has_failed = false; ///< on the packet that the search stands at
    std::array<uint64_t, static_cast<size_t>(packet_result::incomplete)> d_results{};
};

} // namespace gr::softfec::wlan
