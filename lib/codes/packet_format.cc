// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/packet_format.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "base/frame_check.h"
#include "base/reject.h"
#include "codes/shared/elastic_coder.h"
#include "codes/shared/soft_bits.h"
#include "codes/shared/status.h"

#include <algorithm>
#include <numeric>
#include <random>
#include <unordered_map>

namespace gr::softfec {
namespace {

constexpr size_t header_bytes = 3;
constexpr size_t most_filling = 15; ///< from a mapper, or from packing into bytes

constexpr size_t message_bits(size_t length)
{
    return 8 * (header_bytes + length + fcs_bytes);
}

/// For each code bit: the message bit that it repeats, counted from 1, or else 0. Two bits that
/// agree in 64 random codewords are the same bit.
std::vector<uint32_t> systematic_places(encoder& coder)
{
    std::vector<uint64_t> of_message(coder.k());
    std::generate(of_message.begin(), of_message.end(), std::mt19937_64());
    std::vector<uint64_t> of_word(coder.n());
    std::vector<uint8_t> message(coder.k());
    std::vector<uint8_t> word(coder.n());
    for (size_t trial = 0; trial < 64; ++trial) {
        for (size_t i = 0; i < message.size(); ++i)
            message[i] = of_message[i] >> trial & 1;
        coder.encode(message.data(), 1, word.data());
        for (size_t i = 0; i < word.size(); ++i)
            of_word[i] |= uint64_t{word[i]} << trial;
    }
    std::unordered_map<uint64_t, uint32_t> place_of;
    for (uint32_t i = 0; i < of_message.size(); ++i)
        place_of[of_message[i]] = i + 1;
    std::vector<uint32_t> places(word.size());
    std::transform(of_word.begin(), of_word.end(), places.begin(),
                   [&](uint64_t bits) { return place_of[bits]; });
    return places;
}

/// Far surer than the others, but on their scale, which some decoders measure.
float known_zero(const float* soft_bits, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; ++i)
        sum += std::abs(limited(soft_bits[i], 1e30F));
    return static_cast<float>(-16 * sum / static_cast<double>(count));
}

size_t length_in(const std::vector<uint8_t>& message)
{
    return message[1] << 8 | message[2];
}

} // namespace

packet_format::packet_format(const any_code& code)
    : d_encoder(make_encoder(code)), d_k(code.k()), d_n(code.n())
{
    if (d_encoder->elastic())
        return;
    d_needed_from = systematic_places(*d_encoder);
    d_sent.resize(d_k + 1);
    for (const uint32_t length : d_needed_from)
        ++d_sent[length];
    std::partial_sum(d_sent.begin(), d_sent.end(), d_sent.begin());
    d_sent[0] = 0;
}

size_t packet_format::coded_bits(size_t length) const
{
    const size_t bits = message_bits(length);
    if (const elastic_coder* elastic = d_encoder->elastic())
        return elastic->sizes().n_for(bits);
    return bits / d_k * d_n + d_sent[bits % d_k];
}

std::vector<uint8_t> packet_format::encode(const uint8_t* packet, size_t length)
{
    if (length > max_bytes)
        reject("it is longer than ", max_bytes, " bytes");
    std::vector<uint8_t> message(header_bytes + length);
    message[0] = version;
    message[1] = length >> 8;
    message[2] = length;
    std::copy_n(packet, length, message.begin() + header_bytes);
    append_fcs(message);

    const size_t bits = message_bits(length);
    if (elastic_coder* elastic = d_encoder->elastic())
        elastic->set_length(bits);
    const size_t frames = divide_up(bits, d_encoder->k());
    std::vector<uint8_t> unpacked(frames * d_encoder->k());
    unpack_message(message.data(), message.size(), unpacked.data());
    std::vector<uint8_t> coded(frames * d_encoder->n());
    d_encoder->encode(unpacked.data(), frames, coded.data());

    if (const size_t used = bits % d_encoder->k(); used != 0) {
        uint8_t* last = &coded[(frames - 1) * d_n];
        for (size_t from = 0, to = 0; from < d_n; ++from)
            if (d_needed_from[from] <= used)
                last[to++] = last[from];
    }
    coded.resize(coded_bits(length));
    return coded;
}

packet_format::decoded packet_format::message_of(decoder& coder, const float* soft_bits,
                                                 size_t length) const
{
    const size_t bits = message_bits(length);
    if (elastic_coder* elastic = coder.elastic())
        elastic->set_length(bits);
    std::vector<decode_status> status(divide_up(bits, coder.k()));
    const size_t count = coded_bits(length);
    std::vector<float> restored;
    if (const size_t used = bits % coder.k(); used != 0) {
        const float zero = known_zero(soft_bits, count);
        const float* next = soft_bits + (status.size() - 1) * d_n;
        restored.assign(soft_bits, next);
        for (const uint32_t needed_from : d_needed_from)
            restored.push_back(needed_from <= used ? *next++ : zero);
        soft_bits = restored.data();
    }
    std::vector<uint8_t> message(status.size() * coder.k());
    coder.decode(soft_bits, status.size(), {message.data(), status.data()});
    pack_message(message.data(), bits, message.data());
    message.resize(bits / 8);
    return {message, worst_of(status)};
}

/// From the first codewords, if they are whole.
std::optional<size_t> packet_format::announced_length(decoder& coder, const float* soft_bits,
                                                      size_t count) const
{
    const size_t frames = divide_up(8 * header_bytes, d_k);
    if (coder.elastic() || count < frames * d_n)
        return std::nullopt;
    std::vector<uint8_t> header(frames * d_k);
    coder.decode(soft_bits, frames, {header.data()});
    pack_message(header.data(), 8 * header_bytes, header.data());
    return header[0] == version ? std::optional(length_in(header)) : std::nullopt;
}

size_t packet_format::longest_within(size_t count) const
{
    size_t length = 0;
    for (size_t step = (max_bytes + 1) / 2; step != 0; step /= 2)
        length += coded_bits(length + step) <= count ? step : 0;
    return length;
}

packet_format::decoded packet_format::decode(decoder& coder, const float* soft_bits, size_t count)
{
    if (count < coded_bits(0))
        reject("it is too short for a packet");
    std::optional<decoded> found;
    const auto attempt = [&](size_t length) {
        decoded message = message_of(coder, soft_bits, length);
        if (!fcs_holds(message.packet.data(), message.packet.size()))
            return;
        if (message.packet[0] != version)
            reject("it has version ", int{message.packet[0]}, "; a newer softfec sent it");
        if (length_in(message.packet) == length)
            found = {{message.packet.begin() + header_bytes, message.packet.end() - fcs_bytes},
                     message.status};
    };
    // The last codeword can be decoded only with its length, which the count nearly tells.
    const size_t longest = longest_within(count);
    size_t untried = longest + 1;
    constexpr size_t most_attempts = 64;
    while (!found && untried != 0 && longest - untried + 1 < most_attempts &&
           (untried > longest || coded_bits(untried - 1) + most_filling >= count))
        attempt(--untried);
    if (!found)
        if (const auto length = announced_length(coder, soft_bits, count);
            length && *length < untried)
            attempt(*length);
    if (!found)
        reject("its CRC fails");
    return *found;
}

} // namespace gr::softfec
