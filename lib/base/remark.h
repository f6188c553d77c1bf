// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <sstream>
#include <string>

namespace gr::softfec {

/// Remarks go to standard error until this names another place. Call it while the program starts.
SOFTFEC_API void send_remarks_to(void (*listener)(const std::string& text));

void make_remark(const std::string& text);

/// Warns of what is probably a user's mistake, in a message joined from the parts.
template <class... Parts>
void remark(const Parts&... parts)
{
    std::ostringstream message;
    (message << ... << parts);
    make_remark(message.str());
}

} // namespace gr::softfec
