// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/reject.h"
#include "codes/hard_bits.h"
#include "codes/own_modem.h"
#include "codes/threaded_decoder.h"

#include <algorithm>
#include <complex>
#include <utility>

namespace gr::softfec {
namespace {

/// Makes one decoder, or one for each thread.
template <class Input, class Maker>
std::unique_ptr<basic_decoder<Input>> for_each_thread(const options& settings,
                                                      const Maker& make_one)
{
    for (const option& common : common_settings())
        common.check(settings);
    std::vector<std::shared_ptr<basic_decoder<Input>>> decoders(settings.integer("threads", 1));
    if (decoders.size() == 1)
        return make_one();
    std::generate(decoders.begin(), decoders.end(), make_one);
    return in_threads(std::move(decoders));
}

} // namespace

any_code::any_code(const code_family& family, std::shared_ptr<const code_definition> definition)
    : d_family(&family), d_definition(std::move(definition))
{
}

std::string any_code::name() const
{
    return d_definition->name;
}

size_t any_code::k() const
{
    return d_definition->k;
}

size_t any_code::n() const
{
    return d_definition->n;
}

const std::any& any_code::own_class() const
{
    return d_definition->own_class;
}

std::unique_ptr<encoder> make_encoder(const any_code& code)
{
    return code.definition().make_encoder();
}

std::unique_ptr<decoder> make_decoder(const any_code& code, const options& settings)
{
    const options own = checked_settings(code, settings.without("threads"));
    return for_each_thread<float>(settings, [&] {
        return with_hard_bits(with_correction_count(code.definition().make_decoder(own), code),
                              code);
    });
}

const own_modem& modem_of(const any_code& code)
{
    if (!code.family().modem)
        reject(code.name(), " has no modem of its own");
    return *code.family().modem;
}

std::unique_ptr<modulator> make_modulator(const any_code& code, const options& settings)
{
    return modem_of(code).make_transmitter(
        code, checked_modem_settings(code, settings.without("threads")));
}

std::unique_ptr<demodulator> make_demodulator(const any_code& code, const options& settings)
{
    const options own = checked_modem_settings(code, settings.without("threads"));
    return for_each_thread<std::complex<float>>(
        settings, [&] { return modem_of(code).make_receiver(code, own); });
}

} // namespace gr::softfec
