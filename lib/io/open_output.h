// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace gr::softfec {

/// A file or a pipe that is open for writing, with no buffer. Failures are std::system_error.
class open_output
{
public:
    /// The path "-" is standard output. `name` stands in messages. Failing to open is bad input.
    open_output(const std::string& path, std::string name, bool keeps_content = false);
    open_output(const open_output&) = delete;
    open_output& operator=(const open_output&) = delete;
    ~open_output();

    /// A pipe has none.
    std::optional<uint64_t> position() const;

    void write(std::string_view bytes) const;
    void write_at(uint64_t position, std::string_view bytes) const;

    /// Ends the file there, and goes on from there. A device stays as it is.
    void cut_at(uint64_t position) const;

private:
    [[noreturn]] void fail() const;

    std::string d_name;
    int d_descriptor;
};

/// Lets `fill` write the file so that it holds either its old content or all of the new.
void replace_file(const std::string& path, const std::string& name,
                  const std::function<void(const open_output&)>& fill);

} // namespace gr::softfec
