// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/output_file.h"

#include "base/reject.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>
#include <utility>

namespace gr::softfec {

output_file::output_file(const std::string& path)
    : d_path(path == "-" ? "standard output" : path),
      d_descriptor(path == "-"
                       ? ::dup(STDOUT_FILENO)
                       : ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666))
{
    if (d_descriptor < 0)
        reject("cannot write ", d_path, ": ", std::strerror(errno));
}

output_file::~output_file()
{
    try {
        flush();
    } catch (const std::system_error&) {
        // A caller that wants to know flushes first.
    }
    ::close(d_descriptor);
}

void output_file::append(const std::string& record)
{
    constexpr size_t flush_size = 65536;
    d_pending += record;
    if (d_pending.size() >= flush_size)
        flush();
}

void output_file::flush()
{
    const std::string records = std::exchange(d_pending, {});
    for (size_t done = 0; done < records.size();) {
        const ssize_t written = ::write(d_descriptor, &records[done], records.size() - done);
        if (written >= 0) {
            done += written;
        } else if (const int error = errno; error != EINTR) {
            const off_t last_whole = ::lseek(d_descriptor, -static_cast<off_t>(done), SEEK_CUR);
            const bool whole =
                done == 0 || (last_whole >= 0 && ::ftruncate(d_descriptor, last_whole) == 0);
            throw std::system_error(error, std::generic_category(),
                                    (whole ? "cannot write " : "cannot finish a record of ") +
                                        d_path);
        }
    }
}

} // namespace gr::softfec
