// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/check_kernel.h"
#include "codes/conv/puncturing.h"
#include "codes/conv/sum_product.h"
#include "simd/simd.h"

namespace gr::softfec::conv {

/// Message passing on a window of code bits. Positive means 0.
///
/// Each place of the puncturing pattern has a plane, with a value for each period. A check at one
/// phase of the period then reads, for each edge, one plane at one offset.
class code_graph
{
public:
    static constexpr float known_zero = 1e6;

    code_graph(const general_code& code, const decoding_plan& plan, size_t max_steps,
               instruction_set set);

    /// Takes two values a step, from the start of a period. Outside the window lie known zeros
    /// where it meets an end of the frame, and erasures elsewhere.
    void load(const float* pairs, size_t steps, bool at_frame_start, bool at_frame_end);

    void begin_stage(size_t stage);
    void iterate(size_t stage);

    /// The basic checks in these steps that fail or hold an undecided bit.
    size_t failed_checks(size_t first_step, size_t last_step);

    /// Remembers the present posteriors, or goes back to them.
    void keep() { d_kept = d_posteriors; }
    void recall() { d_posteriors = d_kept; }

    /// The message bits of these steps, regenerated from the code bits, with the least of their
    /// magnitudes.
    void read_message(size_t first_step, size_t last_step, float* out);
    void read_pairs(size_t first_step, size_t last_step, float* out) const;

private:
    /// Where each edge finds the first value of its run.
    using check_edges = std::vector<float*>;
    struct layer {
        std::vector<check_edges> checks;
        check_rule rule;
        size_t edges;
    };
    struct stage_graph {
        std::vector<layer> layers;
        size_t edges;
        bool restarts;
        bool exchanges_extrinsics;
    };

    size_t index_of(size_t place) const;
    check_edges edges_of(const polynomial_pair& polynomials, size_t phase);
    stage_graph graph_of(const decoding_stage& stage);
    void add_to_posteriors(const layer& checks, const float* values, float sign);
    /// Combines the edges of one check for each phase, and passes each step's result on.
    template <class Visitor>
    void for_steps(const std::vector<check_edges>& by_phase, size_t first_step, size_t last_step,
                   const Visitor& visit);

    puncturing d_pattern;
    check_kernel d_kernel;
    size_t d_plane_size;
    size_t d_overhang = 0; ///< periods that checks reach beyond the window
    size_t d_run_length = 0;
    aligned_vector<float> d_channel;
    aligned_vector<float> d_posteriors;
    aligned_vector<float> d_kept;
    std::vector<stage_graph> d_stages;
    std::vector<check_edges> d_basic_checks;
    std::vector<check_edges> d_regenerator;
    aligned_vector<float> d_messages;
    aligned_vector<float> d_changes;
    aligned_vector<float> d_scratch;
    aligned_vector<float> d_combined;
};

} // namespace gr::softfec::conv
