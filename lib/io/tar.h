// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string>

// The records of a tar file, in GNU's format.

namespace gr::softfec::tar {

constexpr size_t block_bytes = 512;

/// What stands before the content of a file. Its length depends on the name alone.
std::string header(const std::string& name, uint64_t size, const std::string& owner = {});

/// A record of so many bytes, a multiple of the block, which readers pass over.
std::string comment(size_t bytes);

/// What follows content of this size, up to the next block.
std::string padding(uint64_t size);

} // namespace gr::softfec::tar
