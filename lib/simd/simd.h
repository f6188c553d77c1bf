// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/instruction_set.h>

#include <hwy/detect_targets.h>

#include <cstddef>
#include <new>
#include <vector>

// A kernel file defines each function twice: in HWY_NAMESPACE, which Highway compiles once for each
// vector instruction set, and in `reference`, as plain C++. SOFTFEC_KERNEL picks one at run time.

// Later releases of Highway call the NEON that every AArch64 has by another name.
#ifdef HWY_NEON_WITHOUT_AES
#define SOFTFEC_NEON HWY_NEON_WITHOUT_AES
#define SOFTFEC_CHOOSE_NEON HWY_CHOOSE_NEON_WITHOUT_AES
#else
#define SOFTFEC_NEON HWY_NEON
#define SOFTFEC_CHOOSE_NEON HWY_CHOOSE_NEON
#endif

#define SOFTFEC_VECTOR_TARGETS (HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | SOFTFEC_NEON)

/// Whether the current Highway pass is one of the vector ones.
#define SOFTFEC_VECTOR_PASS (HWY_TARGET & SOFTFEC_VECTOR_TARGETS)

#define SOFTFEC_KERNEL_OR(set, name, scalar)                                                       \
    ::gr::softfec::select_kernel<decltype(scalar)>(set, scalar, HWY_CHOOSE_SSE4(name),             \
                                                   HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name),   \
                                                   SOFTFEC_CHOOSE_NEON(name))

#define SOFTFEC_KERNEL(set, name) SOFTFEC_KERNEL_OR(set, name, &reference::name)

namespace gr::softfec {

constexpr size_t widest_vector_bytes = 64;

template <class Kernel>
Kernel select_kernel(instruction_set set, Kernel scalar, Kernel sse4, Kernel avx2, Kernel avx512,
                     Kernel neon)
{
    switch (resolve(set)) {
    case instruction_set::sse4:
        return sse4;
    case instruction_set::avx2:
        return avx2;
    case instruction_set::avx512:
        return avx512;
    case instruction_set::neon:
        return neon;
    default:
        return scalar;
    }
}

/// The size of a vector register; 1 for the scalar reference.
size_t vector_bytes(instruction_set set);

template <class T>
struct vector_aligned_allocator {
    using value_type = T;
    static constexpr std::align_val_t alignment{widest_vector_bytes};

    T* allocate(size_t count)
    {
        return static_cast<T*>(::operator new(count * sizeof(T), alignment));
    }
    void deallocate(T* memory, size_t /*count*/) { ::operator delete(memory, alignment); }
    template <class Other>
    struct rebind {
        using other = vector_aligned_allocator<Other>;
    };
    bool operator==(const vector_aligned_allocator& /*other*/) const { return true; }
    bool operator!=(const vector_aligned_allocator& /*other*/) const { return false; }
};

template <class T>
using aligned_vector = std::vector<T, vector_aligned_allocator<T>>;

} // namespace gr::softfec
