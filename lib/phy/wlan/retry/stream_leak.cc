// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/retry/stream_leak.h"

#include <cmath>

// A channel's roughness is its second difference across the tones, once its mean delay is out. The
// leak is the least-squares fit of one stream's roughness by j times the other's, and is undone by
// a rotation of the two.
//
// Guard: test_the_drones_packet_needs_the_retry_and_bears_more_noise.

namespace gr::softfec::wlan {
namespace {

/// Tuned: the tones between the points of a difference.
constexpr size_t lag = 2;
/// Tuned: echoes make a channel rough too, and match a little by chance. So the fit must explain
/// one part in so many of the roughness.
constexpr int least_part = 10;

} // namespace

void remove_stream_leak(channel_estimate& channel)
{
    const size_t half = channel.tones->size() / 2;
    double match = 0;
    double own_roughness = 0;
    double other_roughness = 1e-30;
    for (size_t path = 0; path < max_streams * channel.antennas; ++path) {
        const sample* own = channel.gains_of(path / max_streams, path % max_streams);
        const sample* other = channel.gains_of(path / max_streams, 1 - path % max_streams);
        sample turn;
        for (size_t tone = 1; tone < 2 * half; ++tone)
            turn += tone == half ? 0 : own[tone] * std::conj(own[tone - 1]);
        turn = std::polar(0.5F, lag * std::arg(turn));
        const auto bend = [&](const sample* at) {
            return *at - *(at - lag) * turn - at[lag] * std::conj(turn);
        };
        const float weight = *channel.weights_of(path / max_streams);
        for (size_t tone = 0; tone < 2 * half; ++tone)
            if (tone % half >= lag && tone % half + lag < half) {
                match += weight * std::imag(bend(own + tone) * std::conj(bend(other + tone)));
                own_roughness += weight * std::norm(bend(own + tone));
                other_roughness += weight * std::norm(bend(other + tone));
            }
    }
    if (match * match < own_roughness * other_roughness / least_part)
        return;
    const auto angle = static_cast<float>(std::atan(match / other_roughness));
    const sample leak(0, std::sin(angle));
    for (size_t antenna = 0; antenna < channel.antennas; ++antenna) {
        sample* first = channel.gains_of(antenna, 0);
        sample* second = channel.gains_of(antenna, 1);
        for (size_t tone = 0; tone < 2 * half; ++tone) {
            const sample mixed = first[tone];
            first[tone] = std::cos(angle) * mixed - leak * second[tone];
            second[tone] = std::cos(angle) * second[tone] - leak * mixed;
        }
    }
}

} // namespace gr::softfec::wlan
