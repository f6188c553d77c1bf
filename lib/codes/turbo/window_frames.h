// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/window_kernel.h"
#include "codes/turbo/window_layout.h"
#include "simd/simd.h"

#include <algorithm>
#include <cstring>

namespace gr::softfec::turbo {

/// The two constituent decoders' values for a batch of frames.
template <class Value>
class window_frames
{
public:
    using limits = window_limits<Value>;
    using cost = typename limits::cost;
    static constexpr size_t most_windows = 32;

    window_frames(const parallel_code& code, size_t windows, window_kernel<Value> kernel,
                  instruction_set set)
        : d_layout(code, windows, std::max(vector_bytes(set), most_windows) / sizeof(Value), set),
          d_zeros(d_layout.padding + code.filler), d_states(size_t{1} << code.memory()),
          d_kernel(kernel), d_channel(d_layout.channel_size()),
          d_other_posteriors(d_layout.plane(), -limits::channel), d_passed(d_layout.plane()),
          d_scratch(d_layout.plane() * d_states), d_by_step(windows * d_layout.length)
    {
        for (const size_t index : {0, 1})
            prepare(d_parts[index], code, index);
        // A row that fills two parities up to three has no known value.
        const auto set_zeros = [&](size_t steps, size_t first_row, size_t rows) {
            for (size_t lane = 0; lane < d_layout.pitch; lane += windows)
                for (size_t step = 0; step < steps; ++step)
                    for (size_t row = first_row; row < first_row + rows; ++row)
                        d_channel[d_layout.in_channel(step, row) + lane] = -limits::channel;
        };
        set_zeros(d_zeros, 0, 1 + code.parities[0].size());
        set_zeros(d_layout.padding, d_layout.first_parity(1), code.parities[1].size());
    }

    size_t most_frames() const { return d_layout.pitch / d_layout.windows; }

    /// The soft bits lie within limits::channel.
    void load(size_t frame, const Value* received)
    {
        d_layout.scatter(received, &d_channel[frame * d_layout.windows]);
    }

    /// For so many frames, which have been loaded.
    void start(size_t frames)
    {
        d_frames = frames;
        const size_t pitch = d_layout.pitch;
        for (size_t step = 0; step < d_layout.length; ++step)
            std::copy_n(&d_channel[step * d_layout.outputs * pitch], pitch,
                        &d_parts[0].systematic[step * pitch]);
        d_parts[1].systematic = d_parts[0].systematic; // for the padding
        d_layout.exchange(1, d_parts[0].systematic.data(), frames, d_parts[1].systematic.data());
        for (const size_t index : {0, 1}) {
            part& one = d_parts[index];
            one.inputs = one.systematic;
            one.pass.lanes = frames * d_layout.windows;
            for (auto* late : {&one.alpha_late, &one.beta_late})
                std::fill(late->begin(), late->end(), limits::best);
            for (size_t frame = 0; frame < frames; ++frame)
                weigh_tail(one, index, frame);
            set_ends(one);
        }
    }

    /// Runs one constituent decoder, and tells the other what it found.
    void half_iteration(size_t index)
    {
        part& one = d_parts[index];
        if (d_layout.windows > 1) {
            d_kernel.warm_up(one.pass);
            const size_t moved = (one.alpha_start.size() - 1) * sizeof(cost);
            std::memmove(&one.alpha_start[1], one.alpha_start.data(), moved);
            std::memmove(one.beta_start.data(), &one.beta_start[1], moved);
            set_ends(one);
        }
        d_kernel.decode(one.pass);
        d_layout.exchange(1 - index, d_passed.data(), d_frames, d_parts[1 - index].inputs.data());
    }

    /// For each frame, how many bits lack this magnitude in either decoder, or differ in sign.
    void count_doubts(Value least, size_t* counts)
    {
        constexpr size_t most_lanes = widest_vector_bytes;
        constexpr size_t rows_a_sum = 255;
        const size_t lanes = round_up(d_frames * d_layout.windows, 16 / sizeof(Value));
        d_layout.exchange(0, d_parts[1].posteriors.data(), d_frames, d_other_posteriors.data());
        std::fill_n(counts, d_frames, 0);
        for (size_t first = 0; first < d_layout.length; first += rows_a_sum) {
            std::array<uint8_t, most_lanes> doubts{};
            for (size_t row = first; row < std::min(first + rows_a_sum, d_layout.length); ++row) {
                const Value* ours = &d_parts[0].posteriors[row * d_layout.pitch];
                const Value* theirs = &d_other_posteriors[row * d_layout.pitch];
                const Value below = -least;
#pragma omp simd
                for (size_t lane = 0; lane < lanes; ++lane)
                    doubts[lane] += ((ours[lane] < least) | (theirs[lane] < least)) &
                                    ((ours[lane] > below) | (theirs[lane] > below));
            }
            for (size_t lane = 0; lane < d_frames * d_layout.windows; ++lane)
                counts[lane / d_layout.windows] += doubts[lane];
        }
    }

    /// The first decoder's posteriors of the message. Valid until the next call.
    const Value* posteriors(size_t frame)
    {
        d_layout.gather(&d_parts[0].posteriors[frame * d_layout.windows], d_by_step.data());
        return &d_by_step[d_zeros];
    }

    /// What a constituent decoder has been told of its input at each step before the tail.
    std::vector<float> inputs(size_t index, size_t frame, float unit)
    {
        d_layout.gather(&d_parts[index].inputs[frame * d_layout.windows], d_by_step.data());
        std::vector<float> values(d_by_step.begin() + d_layout.padding, d_by_step.end());
        for (float& value : values)
            value *= unit;
        return values;
    }

private:
    struct part {
        window_pass<Value> pass;
        aligned_vector<Value> systematic, inputs, posteriors;
        aligned_vector<cost> alpha_start, beta_start, alpha_late, beta_late;
        std::vector<uint8_t> tail_labels; ///< by state and step: the outputs on the way to zero
        std::vector<cost> tail_costs;     ///< by frame and state
    };

    void prepare(part& one, const parallel_code& code, size_t index)
    {
        one.systematic = one.inputs = one.posteriors = aligned_vector<Value>(d_layout.plane());
        one.alpha_start = one.beta_start = one.alpha_late = one.beta_late =
            aligned_vector<cost>(d_states * d_layout.pitch);
        one.tail_costs.resize(most_frames() * d_states);
        one.pass = {d_layout.length,
                    d_layout.pitch,
                    0,
                    code.feedback,
                    d_layout.parities[index],
                    {},
                    one.systematic.data(),
                    &d_channel[d_layout.first_parity(index) * d_layout.pitch],
                    d_layout.outputs * d_layout.pitch,
                    one.inputs.data(),
                    d_passed.data(),
                    one.posteriors.data(),
                    one.alpha_start.data(),
                    one.beta_start.data(),
                    one.alpha_late.data(),
                    one.beta_late.data(),
                    d_scratch.data()};
        for (unsigned b = 0; b < d_states / 2; ++b)
            one.pass.labels[b] = code.outputs_of(index, after_one(b, code.feedback)) >> 1;
        for (unsigned state = 0; state < d_states; ++state)
            for (size_t step = 1; step <= d_layout.tail; ++step)
                one.tail_labels.push_back(code.outputs_of(index, (state << step) % (2 * d_states)));
    }

    /// One path leads from each state through the tail.
    void weigh_tail(part& one, size_t index, size_t frame) const
    {
        constexpr size_t most_states = 16;
        std::array<float, most_states> costs{};
        for (size_t step = 0; step < d_layout.tail; ++step)
            for (size_t output = 0; output <= one.pass.parities; ++output) {
                const float soft_bit =
                    d_channel[d_layout.in_tail(index, step, output) + frame * d_layout.windows];
                for (size_t state = 0; state < d_states; ++state)
                    costs[state] -=
                        soft_bit * (one.tail_labels[state * d_layout.tail + step] >> output & 1);
            }
        const float lowest = *std::min_element(costs.begin(), costs.begin() + d_states);
        for (size_t state = 0; state < d_states; ++state)
            one.tail_costs[frame * d_states + state] = static_cast<cost>(
                std::min<float>(costs[state] - lowest + limits::best, limits::impossible));
    }

    void set_ends(part& one) const
    {
        for (size_t frame = 0; frame < d_frames; ++frame)
            for (size_t state = 0; state < d_states; ++state) {
                const size_t first = state * d_layout.pitch + frame * d_layout.windows;
                one.alpha_start[first] = state == 0 ? limits::best : limits::impossible;
                one.beta_start[first + d_layout.windows - 1] =
                    one.tail_costs[frame * d_states + state];
            }
    }

    window_layout d_layout;
    size_t d_zeros; ///< known, before the message
    size_t d_states;
    window_kernel<Value> d_kernel;
    size_t d_frames = 0;
    aligned_vector<Value> d_channel;
    aligned_vector<Value> d_other_posteriors; ///< the second decoder's, in the first's order
    aligned_vector<Value> d_passed;
    aligned_vector<cost> d_scratch;
    std::vector<Value> d_by_step;
    std::array<part, 2> d_parts{};
};

} // namespace gr::softfec::turbo
