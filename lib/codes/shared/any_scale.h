// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>
#include <gnuradio/softfec/instruction_set.h>

#include <memory>

namespace gr::softfec {

/// Lets a decoder that needs true log-likelihood ratios take soft bits at any scale.
///
/// A frame is tried as it is and, if its scale is far from that of a frame at the code's threshold,
/// at that scale too. If neither decodes, the result is that of the soft bits as they are.
SOFTFEC_API std::unique_ptr<decoder> with_any_scale(std::unique_ptr<decoder> plain,
                                                    instruction_set set);

} // namespace gr::softfec
