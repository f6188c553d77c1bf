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
/// one; copies are cheap. Lists of columns ascend.
class SOFTFEC_API code
{
public:
    /// The code whose words satisfy H. Redundant rows are allowed: k = n - rank.
    explicit code(parity_check_matrix matrix, std::string name = "ldpc");

    /// This code with further columns left out. Punctured ones are not sent. Shortened ones are
    /// message columns that hold zero, and are not sent either.
    code modified(const std::vector<uint32_t>& punctured, const std::vector<uint32_t>& shortened,
                  std::string name) const;

    const std::string& name() const { return d_columns->name; }
    const parity_check_matrix& matrix() const;
    size_t rank() const;
    size_t k() const { return message_columns().size(); }
    size_t n() const { return sent_columns().size(); }

    /// The first columns, wherever H allows it.
    const std::vector<uint32_t>& message_columns() const { return d_columns->message; }
    const std::vector<uint32_t>& sent_columns() const { return d_columns->sent; }
    const std::vector<uint32_t>& punctured_columns() const { return d_columns->punctured; }
    const std::vector<uint32_t>& shortened_columns() const { return d_columns->shortened; }

    /// For the library's own use.
    code(parity_check_matrix matrix, std::string name, std::unique_ptr<parity_solver> given);
    /// Likewise.
    const parity_solver& solver() const;

    /// Also for that: the same codewords, with the message in these columns and in their order.
    code with_message_in(const std::vector<uint32_t>& columns) const;
    bool has_own_message_columns() const;

    /// Also for that: the standard's name of the code that this one was made from, if any.
    const std::string& origin() const { return d_origin; }
    code with_origin(std::string origin) const;

private:
    struct mother_code;
    struct column_roles {
        std::string name;
        std::vector<uint32_t> message;
        std::vector<uint32_t> sent;
        std::vector<uint32_t> punctured;
        std::vector<uint32_t> shortened;
    };

    std::shared_ptr<const mother_code> d_mother;
    std::shared_ptr<const column_roles> d_columns;
    std::string d_origin;
};

/// One of the twelve codes of 802.11n/ac/ax: n is 648, 1296 or 1944; the rate 1/2, 2/3, 3/4 or 5/6.
SOFTFEC_API code wifi_code(size_t n, code_rate rate);

/// One of code_names(), or a rate-1/2 Wi-Fi code lifted 24 times further: "wifi-15552-1/2",
/// "wifi-31104-1/2" or "wifi-46656-1/2".
SOFTFEC_API code named_code(const std::string& name);

/// The twelve codes of the standard: "wifi-1944-1/2" and its kin.
SOFTFEC_API std::vector<std::string> code_names();

/// A systematic encoder: the message stands in message_columns().
SOFTFEC_API std::unique_ptr<encoder> make_encoder(const code& code);

} // namespace gr::softfec::ldpc
