// SPDX-License-Identifier: GPL-3.0-or-later
// FFT-BP with the q probabilities of a message in the lanes of vectors.
//
// Permuting by a coefficient is the one step that vectors do not speed up, so it is done once an
// edge, not twice: a message stays in its check's order, by h s and not by s, and in the layered
// schedule a posterior stays in the order of the check that last wrote it.

#include "codes/nonbinary/engine.h"
#include "codes/nonbinary/galois_field.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/nonbinary/fft_bp.cc"
#include <hwy/foreach_target.h>

#include "codes/nonbinary/walsh_hadamard-inl.h"
#include "simd/fast_math-inl.h"

#if SOFTFEC_VECTOR_PASS
HWY_BEFORE_NAMESPACE();
namespace gr::softfec::nonbinary::HWY_NAMESPACE {
namespace {

/// Keeps products clear of denormal numbers.
constexpr float posterior_floor = 1e-24F;

template <size_t Q>
class fft_bp : public engine
{
public:
    fft_bp(const parity_check_matrix& matrix, bool layered)
        : d_matrix(matrix), d_field(galois_field::of_size(Q)), d_layered(layered),
          d_order(matrix.columns()), d_posteriors(matrix.columns() * Q),
          d_channel(layered ? 0 : d_posteriors.size()), d_messages(matrix.entries().size() * Q),
          d_inputs(matrix.pattern().max_row_weight() * Q), d_spectra(d_inputs.size()),
          d_others(d_inputs.size()), d_scales(matrix.pattern().max_row_weight())
    {
    }

    void start(const float* log_likelihoods) override
    {
        for (size_t first = 0; first < d_posteriors.size(); first += Q) {
            const float* in = log_likelihoods + first;
            const vector best = largest(in);
            for (size_t i = 0; i < Q; i += lanes)
                Store(softfec::HWY_NAMESPACE::exp_of_negative(
                          Min(Sub(best, LoadU(d, in + i)), Set(d, likelihood_range))),
                      d, &d_posteriors[first + i]);
        }
        std::copy_n(d_posteriors.begin(), d_channel.size(), d_channel.begin());
        std::fill(d_order.begin(), d_order.end(), 0);
        d_has_messages = false;
    }

    void iterate() override
    {
        for (size_t row = 0; row < d_matrix.rows(); ++row) {
            const size_t first = d_matrix.row_start(row);
            const size_t weight = d_matrix.row_start(row + 1) - first;
            for (size_t slot = 0; slot < weight; ++slot)
                read_input(first + slot, slot);
            leave_each_out(weight);
            for (size_t slot = 0; slot < weight; ++slot)
                send_message(first + slot, slot);
        }
        d_has_messages = true;
        if (!d_layered)
            combine_messages();
    }

    bool decide(uint8_t* word) const override
    {
        size_t winners = 0;
        for (size_t column = 0; column < d_matrix.columns(); ++column) {
            const float* posterior = &d_posteriors[column * Q];
            const vector best = largest(posterior);
            size_t place = 0;
            for (size_t i = Q; i != 0;) {
                i -= lanes;
                const size_t found = CountTrue(d, Eq(Load(d, posterior + i), best));
                winners += found;
                place = found != 0 ? i : place;
            }
            place += FindFirstTrue(d, Eq(Load(d, posterior + place), best));
            word[column] = d_field.divided_by(d_order[column])[place];
        }
        return winners == d_matrix.columns();
    }

    void read_posterior(size_t column, float* probabilities) const override
    {
        permute(&d_posteriors[column * Q], d_field.times(d_order[column]), probabilities);
    }

private:
    using tag = hn::CappedTag<float, Q>;
    using vector = hn::Vec<tag>;
    static constexpr tag d{};
    static constexpr size_t lanes = hn::MaxLanes(d);

    /// out[i] = values[places[i]]. The places are linear in i, which saves reading most of them.
    /// Plain moves beat gather instructions on many processors.
    static HWY_NOINLINE void permute(const float* values, const uint8_t* places, float* out)
    {
        constexpr size_t run = std::min<size_t>(Q, 8);
        const auto* bytes = reinterpret_cast<const char*>(values);
        size_t low[run];
        for (size_t i = 0; i < run; ++i)
            low[i] = places[i] * sizeof(float);
        for (size_t first = 0; first < Q; first += run) {
            const size_t high = places[first] * sizeof(float);
            HWY_UNROLL(8)
            for (size_t i = 0; i < run; ++i)
                std::memcpy(out + first + i, bytes + (high ^ low[i]), sizeof(float));
        }
    }

    /// In every lane.
    static HWY_INLINE vector largest(const float* values)
    {
        vector best = LoadU(d, values);
        for (size_t i = lanes; i < Q; i += lanes)
            best = Max(best, LoadU(d, values + i));
        return MaxOfLanes(d, best);
    }

    /// The posterior without this check's last message, and its spectrum.
    void read_input(size_t edge, size_t slot)
    {
        const entry& one = d_matrix.entries()[edge];
        const float* posterior = &d_posteriors[one.column * Q];
        const uint8_t* places = d_field.times(d_field.quotient(d_order[one.column], one.exponent));
        const float* message = &d_messages[edge * Q];
        float* input = &d_inputs[slot * Q];
        float* spectrum = &d_spectra[slot * Q];
        permute(posterior, places, input);
        if (d_has_messages)
            for (size_t i = 0; i < Q; i += lanes)
                Store(Div(Load(d, input + i), Load(d, message + i)), d, input + i);
        walsh_hadamard<Q>(
            d, [=](size_t i) HWY_ATTR { return Load(d, input + i); }, spectrum,
            [=](size_t i, vector value) HWY_ATTR { Store(value, d, spectrum + i); });
        d_scales[slot] = 1 / spectrum[0];
    }

    /// For each edge, the product of the other normalised spectra, over Q for the transform back.
    void leave_each_out(size_t weight)
    {
        // Several chains of products at once hide their latency.
        constexpr size_t chains = std::min<size_t>(Q / lanes, 8);
        vector product[chains];
        for (size_t first = 0; first < Q; first += chains * lanes) {
            const auto sweep = [&](size_t slot, const auto& use_product) HWY_ATTR {
                const vector scale = Set(d, d_scales[slot]);
                const float* spectrum = &d_spectra[slot * Q + first];
                float* others = &d_others[slot * Q + first];
                HWY_UNROLL(8)
                for (size_t i = 0; i < chains; ++i) {
                    Store(use_product(product[i], others + i * lanes), d, others + i * lanes);
                    product[i] = Mul(product[i], Mul(Load(d, spectrum + i * lanes), scale));
                }
            };
            std::fill_n(product, chains, Set(d, 1.0F / Q));
            for (size_t slot = 0; slot < weight; ++slot)
                sweep(slot, [](vector before, const float*) HWY_ATTR { return before; });
            std::fill_n(product, chains, Set(d, 1));
            for (size_t slot = weight; slot-- > 0;)
                sweep(slot, [](vector after, const float* before)
                                HWY_ATTR { return Mul(after, Load(d, before)); });
        }
    }

    void send_message(size_t edge, size_t slot)
    {
        float* others = &d_others[slot * Q];
        float* message = &d_messages[edge * Q];
        walsh_hadamard<Q>(
            d, [=](size_t i) HWY_ATTR { return Load(d, others + i); }, others,
            [=](size_t i, vector value)
                HWY_ATTR { Store(Max(value, Set(d, message_floor)), d, message + i); });
        if (!d_layered)
            return;
        const entry& one = d_matrix.entries()[edge];
        const float* input = &d_inputs[slot * Q];
        float* posterior = &d_posteriors[one.column * Q];
        const vector scale = Set(d, d_scales[slot]);
        for (size_t i = 0; i < Q; i += lanes)
            Store(Max(Mul(Mul(Load(d, input + i), scale), Load(d, message + i)),
                      Set(d, posterior_floor)),
                  d, posterior + i);
        d_order[one.column] = one.exponent;
    }

    /// The variable nodes of the flooding schedule.
    void combine_messages()
    {
        d_posteriors = d_channel;
        for (size_t edge = 0; edge < d_matrix.entries().size(); ++edge) {
            const entry& one = d_matrix.entries()[edge];
            float* message = d_inputs.data();
            permute(&d_messages[edge * Q], d_field.times(one.exponent), message);
            float* posterior = &d_posteriors[one.column * Q];
            const vector scale = Div(Set(d, 1), largest(posterior));
            for (size_t i = 0; i < Q; i += lanes)
                Store(Max(Mul(Mul(Load(d, posterior + i), scale), Load(d, message + i)),
                          Set(d, posterior_floor)),
                      d, posterior + i);
        }
    }

    const parity_check_matrix& d_matrix;
    const galois_field& d_field;
    bool d_layered;
    bool d_has_messages = false;
    std::vector<uint32_t> d_order; ///< a posterior has the value s at alpha^order s
    aligned_vector<float> d_posteriors;
    aligned_vector<float> d_channel;
    aligned_vector<float> d_messages;

    // For the edges of one check.
    aligned_vector<float> d_inputs;
    aligned_vector<float> d_spectra;
    aligned_vector<float> d_others;
    std::vector<float> d_scales;
};

template <size_t Q>
std::unique_ptr<engine> make_for_size(const parity_check_matrix& matrix, bool layered)
{
    if constexpr (Q > 2)
        if (matrix.field_size() < Q)
            return make_for_size<Q / 2>(matrix, layered);
    return std::make_unique<fft_bp<Q>>(matrix, layered);
}

} // namespace

std::unique_ptr<engine> make_fft_bp(const parity_check_matrix& matrix, bool layered)
{
    return make_for_size<256>(matrix, layered);
}

} // namespace gr::softfec::nonbinary::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::softfec::nonbinary {

std::unique_ptr<engine> make_engine(const parity_check_matrix& matrix,
                                    ldpc::update_schedule schedule, instruction_set simd)
{
    return SOFTFEC_KERNEL(simd, make_fft_bp)(matrix, schedule == ldpc::update_schedule::layered);
}

} // namespace gr::softfec::nonbinary
#endif
