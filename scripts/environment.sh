# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# What the other scripts share: installing packages, building, and the paths of the build tree.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SOFTFEC_BUILD_DIR:-$root/build}

build_packages=(g++ cmake ninja-build ccache pkg-config gnuradio gnuradio-dev libvolk2-dev
                libboost-dev libhwy-dev pybind11-dev python3-dev python3-numpy python3-matplotlib
                python3-tqdm libitpp-dev zlib1g-dev gir1.2-gtk-3.0) # Companion needs the last
test_packages=(libgtest-dev python3-pytest python3-scipy python3-yaml tshark python3-mpi4py
               openmpi-bin python3-jsonschema libuhd-dev xvfb xauth python3-hypothesis)
lint_packages=(clang-format clang-tidy flake8 mypy)

# Installs those of the named Debian packages that are missing.
install_packages() {
    command -v dpkg-query >/dev/null || return 0 # elsewhere, CMake names what is missing
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Brings the build tree up to date. Arguments are CMake settings, such as NAME=ON.
build_project() {
    mkdir -p "$build"
    (
        flock 9 # two commands may start at once
        local setting configured=true
        [[ -f $build/build.ninja ]] || configured=false
        for setting in "$@"; do
            grep -qs "^${setting%%=*}:.*=${setting#*=}$" "$build/CMakeCache.txt" || configured=false
        done
        if ! $configured; then
            echo "Building in $build; the first time takes a few minutes" >&2
            cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING \
                -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache)" "${@/#/-D}" >&2
        fi
        if ! ninja -C "$build" -j "$(nproc)" >"$build/build.log" 2>&1; then
            cat "$build/build.log" >&2
            exit 1
        fi
    ) 9>"$build/lock" </dev/null
}

use_build_tree() {
    export PATH=$build/bin:$PATH
    export PYTHONPATH=$build/python${PYTHONPATH:+:$PYTHONPATH}
    export GRC_BLOCKS_PATH=$root/grc${GRC_BLOCKS_PATH:+:$GRC_BLOCKS_PATH}
}
