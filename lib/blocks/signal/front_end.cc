// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/front_end.h>

#include "blocks/flow/end_of_stream.h"

#include <algorithm>
#include <atomic>
#include <mutex>

namespace gr::softfec {
namespace {

io_signature::sptr samples()
{
    return io_signature::make(1, 1, sizeof(gr_complex));
}

class rf_front_end_cc_impl : public rf_front_end_cc
{
public:
    explicit rf_front_end_cc_impl(const front_end_settings& settings)
        : gr::block("rf_front_end", samples(), samples()), d_front_end(settings),
          d_holds_back(settings.clock_offset_ppm != 0)
    {
        set_relative_rate(1 + 1e-6 * settings.clock_offset_ppm);
    }

    void change(const front_end_settings& settings) override
    {
        const std::lock_guard lock(d_mutex);
        d_front_end.change(settings);
    }

    bool start() override
    {
        d_held = 0;
        d_flushed = false;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = !d_ready.empty() || upstream_is_done(*this) ? 1 : d_held + 1;
    }

    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        int used = d_held;
        if (d_ready.empty() && !d_flushed) {
            used = std::min(ninput_items[0], noutput_items + d_held);
            const std::lock_guard lock(d_mutex);
            d_ready = d_front_end.push(static_cast<const gr_complex*>(input_items[0]) + d_held,
                                       used - d_held);
            d_flushed = input_ends_after(*this, used);
            for (const gr_complex value :
                 d_flushed ? d_front_end.flush() : std::vector<gr_complex>())
                d_ready.push_back(value);
        }
        const int count = std::min(noutput_items, static_cast<int>(d_ready.size()));
        std::copy_n(d_ready.begin(), count, static_cast<gr_complex*>(output_items[0]));
        d_ready.erase(d_ready.begin(), d_ready.begin() + count);

        d_held = d_holds_back && !(d_flushed && d_ready.empty()) ? 1 : 0;
        d_flushed = d_flushed && d_held != 0;
        consume_each(used - d_held);
        return count;
    }

private:
    std::mutex d_mutex;
    rf_front_end d_front_end;
    bool d_holds_back;
    std::vector<gr_complex> d_ready;
    bool d_flushed = false;
    int d_held = 0; ///< items that were used but not consumed: see end_of_stream.h
};

/// For a stage that works sample by sample, and has one figure for other threads to read.
template <class Block, class Stage, class Figure, Figure (Stage::*read)() const>
class sample_stage : public Block
{
public:
    explicit sample_stage(const Stage& stage) : d_stage(stage), d_figure((stage.*read)()) {}

    int work(int noutput_items, gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override
    {
        d_stage.apply(static_cast<const gr_complex*>(input_items[0]), noutput_items,
                      static_cast<gr_complex*>(output_items[0]));
        d_figure = (d_stage.*read)();
        return noutput_items;
    }

protected:
    Stage d_stage;
    std::atomic<Figure> d_figure;
};

class agc_cc_impl : public sample_stage<agc_cc, agc, double, &agc::gain_db>
{
public:
    explicit agc_cc_impl(const agc& control)
        : gr::sync_block("softfec_agc", samples(), samples()), sample_stage(control)
    {
    }

    double gain_db() const override { return d_figure; }
};

class adc_cc_impl : public sample_stage<adc_cc, adc, uint64_t, &adc::clipped_samples>
{
public:
    explicit adc_cc_impl(const adc& converter)
        : gr::sync_block("adc", samples(), samples()), sample_stage(converter)
    {
    }

    uint64_t clipped_samples() const override { return d_figure; }
};

} // namespace

rf_front_end_cc::sptr rf_front_end_cc::make(const front_end_settings& settings)
{
    return gnuradio::make_block_sptr<rf_front_end_cc_impl>(settings);
}

agc_cc::sptr agc_cc::make(const agc& control)
{
    return gnuradio::make_block_sptr<agc_cc_impl>(control);
}

adc_cc::sptr adc_cc::make(const adc& converter)
{
    return gnuradio::make_block_sptr<adc_cc_impl>(converter);
}

} // namespace gr::softfec
