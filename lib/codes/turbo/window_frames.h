// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/parallel_code.h"
#include "codes/turbo/window_kernel.h"
#include "simd/simd.h"

#include <algorithm>
#include <cstring>

namespace gr::softfec::turbo {

/// The two constituent decoders' values for a batch of frames.
///
/// A frame's trellis is cut into windows of equal length, which run side by side; known zeros fill
/// the last. Each window starts from where its neighbours ended in the iteration before. Window w
/// of frame f has the lane w * frames + f.
template <class Value>
class window_frames
{
public:
    using kernel = void (*)(const window_pass<Value>& pass);
    using limits = window_limits<Value>;
    static constexpr size_t lanes = window_lanes<Value>;

    /// The number of windows is a power of two, up to `lanes`.
    window_frames(const parallel_code& code, size_t windows, kernel run)
        : d_windows(windows), d_length(divide_up(code.steps(), windows)), d_steps(code.steps()),
          d_filler(code.filler), d_states(size_t{1} << code.memory()), d_run(run),
          d_scratch(d_length * d_states * lanes)
    {
        for (size_t step = 0; step < d_windows * d_length; ++step)
            d_places.push_back(step % d_length * lanes + step / d_length);
        for (size_t step = 0; step < code.interleaver.size(); ++step)
            d_links.push_back({d_places[code.interleaver[step]], d_places[step]});
        std::sort(d_links.begin(), d_links.end()); // for the cache
        for (const size_t index : {0, 1})
            d_parts[index] = part_of(code, index);
        d_channel.resize(d_parts[1].first_channel + (1 + d_parts[1].pass.parities) * plane());
        for (const auto& [index, output, step] : code.sent)
            d_sent.push_back(d_parts[index].first_channel + output * plane() + d_places[step]);
    }

    size_t most_frames() const { return lanes / d_windows; }

    /// Makes room for so many frames, each of which must then be loaded.
    void clear(size_t frames)
    {
        for (d_frames = 1; d_frames < frames;)
            d_frames *= 2;
        std::fill(d_channel.begin(), d_channel.end(), 0);
    }

    template <class Item, class Convert>
    void load(size_t frame, const Item* received, const Convert& convert)
    {
        Value* channel = d_channel.data() + frame;
        for (const uint32_t place : d_sent)
            channel[offset_of(place)] = convert(*received++);
        for (size_t step = 0; step < d_filler; ++step)
            channel[offset_of(d_places[step])] = channel[plane() + offset_of(d_places[step])] =
                -limits::channel;
        for (size_t first = 0; first < d_channel.size(); first += plane())
            for (size_t step = d_steps; step < d_places.size(); ++step)
                channel[first + offset_of(d_places[step])] = -limits::channel;
    }

    void start()
    {
        exchange<1>(d_channel.data(), d_channel.data() + d_parts[1].first_channel);
        for (part& one : d_parts) {
            std::copy_n(d_channel.data() + one.first_channel, plane(), one.inputs.data());
            for (auto* edge : {&one.alpha_edge, &one.beta_edge})
                std::fill(edge->begin(), edge->end(), 0);
        }
    }

    /// Runs one constituent decoder, and tells the other what it found.
    void half_iteration(size_t index)
    {
        part& one = d_parts[index];
        const size_t last_window = (d_windows - 1) * d_frames;
        for (size_t state = 0; state < d_states; ++state) {
            Value* alphas = one.alpha_edge.data() + state * lanes;
            Value* betas = one.beta_edge.data() + state * lanes;
            std::memmove(alphas + d_frames, alphas, last_window * sizeof(Value));
            std::memmove(betas, betas + d_frames, last_window * sizeof(Value));
            for (Value* end : {alphas, betas + last_window})
                std::fill_n(end, d_frames, state == 0 ? 0 : limits::impossible);
        }
        window_pass<Value> pass = one.pass;
        pass.lanes = d_windows * d_frames;
        pass.channel = d_channel.data() + one.first_channel;
        pass.inputs = one.inputs.data();
        pass.passed = one.passed.data();
        pass.posteriors = one.posteriors.data();
        pass.alpha_edge = one.alpha_edge.data();
        pass.beta_edge = one.beta_edge.data();
        pass.scratch = d_scratch.data();
        d_run(pass);
        if (index == 0)
            exchange<1>(one.passed.data(), d_parts[1].inputs.data());
        else
            exchange<0>(one.passed.data(), d_parts[0].inputs.data());
    }

    /// Of the first `count` inputs of the second encoder: whether at most `allowed` of them lack
    /// this magnitude in either decoder, or differ in sign.
    bool agree(size_t frame, size_t count, Value least, size_t allowed) const
    {
        for (size_t i = 0; i < std::min(count, d_links.size()); ++i) {
            const Value first = d_parts[0].posteriors[offset_of(d_links[i][0]) + frame];
            const Value second = d_parts[1].posteriors[offset_of(d_links[i][1]) + frame];
            if (std::max<Value>(std::min(first, second), -std::max(first, second)) < least &&
                allowed-- == 0)
                return false;
        }
        return true;
    }

    /// The first decoder's posteriors of the message.
    template <class Item, class Convert>
    void read(size_t frame, Item* out, const Convert& convert) const
    {
        const Value* posteriors = d_parts[0].posteriors.data() + frame;
        const size_t length = d_length;
        for (size_t first = 0; first < d_links.size(); first += length, posteriors += d_frames)
            for (size_t step = excess(d_filler, first),
                        end = std::min(length, d_links.size() - first);
                 step < end; ++step)
                *out++ = convert(posteriors[step * lanes]);
    }

private:
    struct part {
        window_pass<Value> pass;
        size_t first_channel;
        aligned_vector<Value> inputs, passed, posteriors, alpha_edge, beta_edge;
    };

    size_t plane() const { return d_length * lanes; }

    /// A place is the offset in a batch of one frame.
    size_t offset_of(size_t place) const { return place + place % lanes * (d_frames - 1); }

    part part_of(const parallel_code& code, size_t index) const
    {
        window_pass<Value> pass{};
        pass.steps = d_length;
        pass.feedback = code.feedback;
        pass.parities = code.parities[index].size() == 1 ? 1 : 3;
        for (unsigned b = 0; b < d_states / 2; ++b)
            pass.labels[b] =
                code.outputs_of(index, 2 * b + !odd_parity(2 * b & code.feedback)) >> 1;
        const aligned_vector<Value> by_step(plane());
        const aligned_vector<Value> by_state(d_states * lanes);
        const size_t first_channel = index == 0 ? 0 : (1 + d_parts[0].pass.parities) * plane();
        return {pass, first_channel, by_step, by_step, by_step, by_state, by_state};
    }

    /// Through the interleaver to the second decoder, or back to the first.
    template <size_t To, size_t Frames = lanes>
    void exchange(const Value* from, Value* to) const
    {
        if constexpr (Frames > 1)
            if (d_frames < Frames)
                return exchange<To, Frames / 2>(from, to);
        const auto offset = [](size_t place) { return place + place % lanes * (Frames - 1); };
        for (const auto& link : d_links)
            std::memcpy(to + offset(link[To]), from + offset(link[1 - To]), Frames * sizeof(Value));
    }

    size_t d_windows;
    size_t d_length; ///< of a window
    size_t d_steps;
    size_t d_filler;
    size_t d_states;
    kernel d_run;
    size_t d_frames = 1;                          ///< a power of two
    std::vector<uint32_t> d_places;               ///< by step
    std::vector<std::array<uint32_t, 2>> d_links; ///< the places of a message bit in each decoder
    std::vector<uint32_t> d_sent;                 ///< places in d_channel
    aligned_vector<Value> d_channel;
    std::array<part, 2> d_parts{};
    aligned_vector<Value> d_scratch;
};

} // namespace gr::softfec::turbo
