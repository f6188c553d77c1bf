// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>
#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <memory>
#include <string>
#include <vector>

namespace gr::softfec::ldpc {

class parity_solver;

/// A binary LDPC code. It never changes, so any number of encoders, decoders and threads can share
/// one; copies are cheap.
class SOFTFEC_API code
{
public:
    /// The code whose words satisfy H. Redundant rows are allowed: k = n - rank.
    explicit code(parity_check_matrix matrix, std::string name = "ldpc");

    const std::string& name() const;
    const parity_check_matrix& matrix() const;
    size_t k() const;
    size_t n() const;

    /// The columns that carry the message, ascending: the first k wherever H allows it.
    const std::vector<uint32_t>& message_columns() const;

    /// For the library's own use.
    const parity_solver& solver() const;

private:
    struct description;
    std::shared_ptr<const description> d_description;
};

/// One of the twelve codes of 802.11n/ac/ax: n is 648, 1296 or 1944; the rate 1/2, 2/3, 3/4 or 5/6.
SOFTFEC_API code wifi_code(size_t n, code_rate rate);

/// A built-in code such as "wifi-1944-1/2".
SOFTFEC_API code named_code(const std::string& name);
SOFTFEC_API std::vector<std::string> code_names();

SOFTFEC_API std::unique_ptr<encoder> make_encoder(const code& code);

} // namespace gr::softfec::ldpc
