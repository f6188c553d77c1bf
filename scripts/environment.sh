# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# What the other scripts share: installing packages, building, and the paths of the build tree.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SOFTFEC_BUILD_DIR:-$root/build}

build_packages=(g++ cmake ninja-build ccache pkg-config gnuradio gnuradio-dev
                libboost-dev libhwy-dev pybind11-dev python3-dev python3-numpy python3-matplotlib
                python3-scipy python3-tqdm zlib1g-dev
                gir1.2-gtk-3.0) # Companion needs the last
peer_packages=(libitpp-dev libfec0)
manual_packages=(doxygen python3-sphinx python3-breathe python3-myst-parser furo)
test_packages=(libgtest-dev python3-pytest python3-pytest-xdist python3-yaml tshark
               python3-mpi4py openmpi-bin python3-jsonschema libuhd-dev libsoapysdr-dev xvfb xauth
               python3-hypothesis iproute2 ffmpeg mypy
               "${peer_packages[@]}" "${manual_packages[@]}")
lint_packages=(clang-format clang-tidy flake8 mypy)

# What building needs on systems without apt.
name_other_packages() {
    cat >&2 <<'TEXT'
This system has no apt, so nothing is installed for you. The build needs these packages:
  Fedora    dnf install gcc-c++ cmake ninja-build gnuradio gnuradio-devel boost-devel spdlog-devel
            gmp-devel fftw-devel libsndfile-devel highway-devel pybind11-devel zlib-devel
            python3-devel python3-numpy python3-scipy python3-matplotlib python3-tqdm
  Arch      pacman -S base-devel cmake ninja gnuradio gnuradio-companion boost highway pybind11
            zlib python-numpy python-scipy python-matplotlib python-tqdm
  conda     conda install -c conda-forge cxx-compiler cmake ninja pkg-config gnuradio
            gnuradio-build-deps libboost-devel libhwy pybind11 zlib numpy scipy matplotlib tqdm
  Homebrew  brew install bash flock cmake ninja pkgconf gnuradio boost highway pybind11 numpy
            scipy python-matplotlib, and tqdm with the pip of GNU Radio's Python
These lists are untested; docs/installing.md says which systems are tested.
TEXT
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        [[ -f $build/build.ninja ]] || name_other_packages
        return 0
    fi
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

debian_codename() {
    case $1 in
    12 | bookworm) echo bookworm ;;
    13 | trixie) echo trixie ;;
    *) echo "The Debian release must be 12 (bookworm) or 13 (trixie), not '$1'" >&2 && return 2 ;;
    esac
}

# The mirror that this system uses.
debian_mirror() {
    local mirror
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    echo "${mirror:-http://deb.debian.org/debian}"
}

cores() {
    nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

# On a terminal, shows in one line how many of Ninja's steps are done.
show_progress() {
    local step rest
    while read -r step rest; do
        if [[ -t 2 && $step == \[*/*\] && $rest == Building* ]]; then
            printf '\r\033[KBuilding %s' "$step" >&2
        fi
    done
    [[ ! -t 2 ]] || printf '\r\033[K' >&2
}

# Brings the build tree up to date. Arguments are CMake settings, such as NAME=ON.
# With $softfec_target, only that is built.
build_project() {
    mkdir -p "$build"
    (
        set -o pipefail
        flock 9 # two commands may start at once
        export CCACHE_DEPEND=1 # or each new source would be preprocessed twice
        export CCACHE_SLOPPINESS=pch_defines,time_macros # or it refuses a precompiled header
        local setting configured=true
        [[ -f $build/build.ninja ]] || configured=false
        for setting in "$@"; do
            grep -qs "^${setting%%=*}:.*=${setting#*=}$" "$build/CMakeCache.txt" || configured=false
        done
        if ! $configured; then
            echo "Building in $build; the first time takes a few minutes" >&2
            cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -Wno-dev \
                -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache)" "${@/#/-D}" >&2
        fi
        if ! ninja -C "$build" -j "$(cores)" "${softfec_target-all}" 2>&1 |
            tee "$build/build.log" | show_progress; then
            cat "$build/build.log" >&2
            exit 1
        fi
    ) 9>"$build/lock" </dev/null
}

use_build_tree() {
    export PATH=$build/bin:$PATH
    export CMAKE_PREFIX_PATH=$build${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
    export PYTHONPATH=$build/python${PYTHONPATH:+:$PYTHONPATH}
    export GRC_BLOCKS_PATH=$root/grc:$build/grc${GRC_BLOCKS_PATH:+:$GRC_BLOCKS_PATH}
}
