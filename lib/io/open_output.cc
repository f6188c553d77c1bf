// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/open_output.h"

#include "base/reject.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <system_error>
#include <utility>

namespace gr::softfec {

open_output::open_output(const std::string& path, std::string name, bool keeps_content)
    : d_name(std::move(name)),
      d_descriptor(path == "-"
                       ? ::dup(STDOUT_FILENO)
                       : ::open(path.c_str(),
                                O_WRONLY | O_CLOEXEC | (keeps_content ? 0 : O_CREAT | O_TRUNC),
                                0666))
{
    if (d_descriptor < 0)
        reject("cannot write ", d_name, ": ", std::strerror(errno));
}

open_output::~open_output()
{
    ::close(d_descriptor);
}

std::optional<uint64_t> open_output::position() const
{
    const off_t place = ::lseek(d_descriptor, 0, SEEK_CUR);
    return place < 0 ? std::nullopt : std::optional<uint64_t>(place);
}

void open_output::write(std::string_view bytes) const
{
    while (!bytes.empty())
        if (const ssize_t written = ::write(d_descriptor, bytes.data(), bytes.size()); written >= 0)
            bytes.remove_prefix(written);
        else if (errno != EINTR)
            fail();
}

void open_output::write_at(uint64_t position, std::string_view bytes) const
{
    for (size_t done = 0; done < bytes.size();) {
        const ssize_t written = ::pwrite(d_descriptor, &bytes[done], bytes.size() - done,
                                         static_cast<off_t>(position + done));
        if (written >= 0)
            done += written;
        else if (errno != EINTR)
            fail();
    }
}

void open_output::cut_at(uint64_t position) const
{
    if (::ftruncate(d_descriptor, static_cast<off_t>(position)) == 0)
        ::lseek(d_descriptor, static_cast<off_t>(position), SEEK_SET);
}

void open_output::fail() const
{
    const int error = errno;
    throw std::system_error(error, std::generic_category(), "cannot write " + d_name);
}

void replace_file(const std::string& path, const std::string& name,
                  const std::function<void(const open_output&)>& fill)
{
    namespace files = std::filesystem;
    std::error_code failure;
    const files::file_status old = files::status(path, failure);
    if (!files::is_regular_file(old))
        return fill(open_output(path, name));

    const files::path target = files::canonical(path);
    const files::path draft =
        target.parent_path() /
        ('.' + target.filename().string().substr(0, 100) + '.' + std::to_string(::getpid()));
    try {
        fill(open_output(draft, name));
        files::permissions(draft, old.permissions(), failure);
        files::rename(draft, target);
    } catch (...) {
        files::remove(draft, failure);
        throw;
    }
}

} // namespace gr::softfec
