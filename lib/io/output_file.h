// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::softfec {

/// A file of records. If a write fails, a regular file is cut back to its last whole flush.
class output_file
{
public:
    /// The path "-" is standard output.
    explicit output_file(const std::string& path);
    output_file(const output_file&) = delete;
    output_file& operator=(const output_file&) = delete;
    ~output_file();

    void append(const std::string& record);

    /// Throws std::system_error.
    void flush();

private:
    std::string d_path;
    int d_descriptor;
    std::string d_pending;
};

} // namespace gr::softfec
