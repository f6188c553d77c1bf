// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace gr::softfec::ldpc {

/// Scratch memory for sums of turned blocks, a bit in each byte. A block stands twice in its slot,
/// so that any rotation of it is one run of bytes.
class block_slots
{
public:
    /// Bytes that are added at once; the compiler makes a vector operation of them.
    static constexpr size_t run = 16;

    static size_t words_for(size_t slots, size_t lifting)
    {
        return slots * slot_size(lifting) / sizeof(uint64_t) + 1;
    }

    block_slots(uint64_t* memory, size_t lifting)
        : d_bytes(reinterpret_cast<uint8_t*>(memory)), d_lifting(lifting)
    {
    }

    uint8_t* operator[](size_t slot) const { return d_bytes + slot * slot_size(d_lifting); }

    void clear(size_t first, size_t count) const
    {
        std::fill((*this)[first], (*this)[first + count], 0);
    }

    void store(size_t slot, const uint8_t* block) const
    {
        std::memcpy((*this)[slot], block, d_lifting);
        std::memcpy((*this)[slot] + d_lifting, block, d_lifting);
    }

    /// Adds the product of a circulant and a stored block. The sum stands only once in its slot.
    void add(size_t sum, size_t block, size_t shift) const
    {
        add_runs((*this)[sum], (*this)[block] + shift, d_lifting);
    }

    /// Writes the products of these circulants and their stored blocks, added to the slot `start`.
    template <class Circulants>
    void add_all(size_t sum, size_t start, const Circulants& terms) const
    {
        using vector = uint8_t __attribute__((vector_size(run)));
        const size_t size = slot_size(d_lifting);
        for (uint8_t *first = d_bytes, *end = first + d_lifting; first < end; first += long_run) {
            // Slots are not aligned, and Clang ignores an alias that says so.
            const auto load = [first, size](size_t slot, size_t place) {
                vector value;
                std::memcpy(&value, first + slot * size + place, run);
                return value;
            };
            vector sums[long_run / run];
            for (size_t i = 0; i < long_run / run; ++i)
                sums[i] = load(start, i * run);
            for (const auto& term : terms)
                for (size_t i = 0; i < long_run / run; ++i)
                    sums[i] ^= load(term.column, term.shift + i * run);
            for (size_t i = 0; i < long_run / run; ++i)
                std::memcpy(first + sum * size + i * run, &sums[i], run);
        }
    }

private:
    static constexpr size_t long_run = 8 * run;

    static size_t slot_size(size_t lifting) { return 2 * lifting + long_run; }

    static void add_runs(uint8_t* __restrict sum, const uint8_t* __restrict term, size_t count)
    {
        for (size_t first = 0; first < count; first += run)
            for (size_t i = 0; i < run; ++i)
                sum[first + i] ^= term[first + i];
    }

    uint8_t* d_bytes;
    uint32_t d_lifting;
};

} // namespace gr::softfec::ldpc
