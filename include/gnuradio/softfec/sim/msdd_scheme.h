// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/sim/scheme.h>
#include <gnuradio/softfec/turbo/msdd.h>

namespace gr::softfec::sim {

/// The MSDD-turbo link. With `told_the_noise` the receiver gets the noise variance and a signal
/// power of 1; the coherent one always does, and the gains too.
SOFTFEC_API std::unique_ptr<scheme> make_msdd_link(const turbo::code& code,
                                                   const turbo::receiver_settings& settings,
                                                   bool told_the_noise);

} // namespace gr::softfec::sim
