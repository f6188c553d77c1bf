// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/output_file.h"

#include <pmt/pmt.h>

namespace gr::softfec {

/// `with_vectors` adds the vectors of the metadata, as their bytes in hexadecimal.
std::string json_line_of(const pmt::pmt_t& pdu, bool with_vectors = false);

/// Writes a line of JSON for each frame.
class json_writer
{
public:
    explicit json_writer(const std::string& path) : d_file(path) {}

    void write(const pmt::pmt_t& pdu) { d_file.append(json_line_of(pdu)); }
    void flush() { d_file.flush(); }

private:
    output_file d_file;
};

} // namespace gr::softfec
