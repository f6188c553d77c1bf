// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/fecapi.h>

#include "base/arithmetic.h"
#include "blocks/code_list.h"
#include "codes/shared/status.h"

#include <utility>

namespace gr::softfec {
namespace {

// The input of generic_work is void* up to GNU Radio 3.10.10, and const void* after that.
template <class Base, class Input>
Input first_argument_of(void (Base::*)(Input, void*));
template <class Base>
using work_input = decltype(first_argument_of(&Base::generic_work));

/// The stock blocks truncate length * rate, which must not fall just short of a whole number.
double rounded_up_ratio(size_t numerator, size_t denominator)
{
    return static_cast<double>(numerator) / static_cast<double>(denominator) * (1 + 1e-14);
}

class fecapi_encoder : public fec::generic_encoder
{
public:
    explicit fecapi_encoder(std::shared_ptr<encoder> coder)
        : fec::generic_encoder("softfec_encoder"), d_coder(std::move(coder)), d_bits(d_coder->k()),
          d_last(d_coder->k())
    {
    }

    double rate() override { return rounded_up_ratio(d_coder->n(), d_coder->k()); }
    int get_input_size() override { return static_cast<int>(d_bits); }
    int get_output_size() override
    {
        return static_cast<int>(divide_up(d_bits, d_coder->k()) * d_coder->n());
    }

    bool set_frame_size(unsigned int bits) override
    {
        d_bits = bits;
        return true;
    }

    void generic_work(work_input<fec::generic_encoder> input, void* output) override
    {
        const auto* in = static_cast<const uint8_t*>(input);
        auto* out = static_cast<uint8_t*>(output);
        const size_t whole = d_bits / d_coder->k();
        d_coder->encode(in, whole, out);
        if (d_bits % d_coder->k() == 0)
            return;
        std::fill(std::copy(in + whole * d_coder->k(), in + d_bits, d_last.begin()), d_last.end(),
                  0);
        d_coder->encode(d_last.data(), 1, out + whole * d_coder->n());
    }

private:
    std::shared_ptr<encoder> d_coder;
    size_t d_bits;
    std::vector<uint8_t> d_last;
};

class fecapi_decoder : public fec::generic_decoder
{
public:
    explicit fecapi_decoder(std::shared_ptr<decoder> coder)
        : fec::generic_decoder("softfec_decoder"), d_coder(std::move(coder)), d_bits(d_coder->k())
    {
    }

    double rate() override { return rounded_up_ratio(d_coder->k(), d_coder->n()); }
    int get_input_size() override
    {
        return static_cast<int>(divide_up(d_bits * d_coder->n(), d_coder->k()));
    }
    int get_output_size() override { return static_cast<int>(d_bits); }
    float get_iterations() override { return d_iterations; }

    /// Claiming a variable size makes the async block check lengths, and decode every frame.
    bool set_frame_size(unsigned int bits) override
    {
        d_bits = bits;
        return true;
    }

    void generic_work(work_input<fec::generic_decoder> input, void* output) override
    {
        auto* out = static_cast<uint8_t*>(output);
        d_status.resize(d_bits / d_coder->k());
        d_coder->decode(static_cast<const float*>(input), d_status.size(), {out, d_status.data()});
        if (d_bits % d_coder->k() != 0) {
            d_logger->error("a packet ends inside a frame of {} soft bits; that part becomes zeros",
                            d_coder->n());
            std::fill(out + d_status.size() * d_coder->k(), out + d_bits, 0);
        }
        d_iterations = static_cast<float>(worst_of(d_status).iterations);
    }

private:
    std::shared_ptr<decoder> d_coder;
    size_t d_bits;
    float d_iterations = 0;
    std::vector<decode_status> d_status;
};

} // namespace

fec::generic_encoder::sptr to_fecapi(std::shared_ptr<encoder> coder)
{
    check_code_list<encoder>({coder});
    return std::make_shared<fecapi_encoder>(std::move(coder));
}

fec::generic_decoder::sptr to_fecapi(std::shared_ptr<decoder> coder)
{
    check_code_list<decoder>({coder});
    return std::make_shared<fecapi_decoder>(std::move(coder));
}

} // namespace gr::softfec
