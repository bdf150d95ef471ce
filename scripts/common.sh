# Shared by the scripts in this folder. All their own output goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build/release
venv=$root/build/venv

build_packages=(g++ cmake ninja-build pkg-config coinor-libclp-dev libboost-dev libcli11-dev libcpp-httplib-dev libeigen3-dev libfmt-dev
    libisal-dev libmetis-dev libmumps-seq-dev libopenblas-dev libpolyclipping-dev libtomlplusplus-dev libutf8proc-dev
    libxsimd-dev libxxhash-dev nlohmann-json3-dev)
develop_packages=(calculix-ccx calculix-ccx-test chromium chromium-driver dpkg-dev file gmsh
    libbenchmark-dev libgmock-dev libgtest-dev libopenmpi-dev librapidcheck-dev openmpi-bin poppler-utils python3-dev python3-venv)

# Installs those of the named Debian packages that are missing.
need_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt here. If a step fails, install this system's counterparts of: $*" >&2
        return
    fi
    local package missing=() elevate=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        elevate=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${elevate[@]}" apt-get update -qq >&2
    "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

need_python() {
    cmp -s "$root/scripts/requirements.txt" "$venv/requirements.txt" && return
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$root/scripts/requirements.txt" >&2
    cp "$root/scripts/requirements.txt" "$venv/requirements.txt"
}

# Installs packages from conda-forge in a folder, unless that already has the named program.
need_conda_packages() {
    local program=$1 conda
    shift
    [[ -x $program ]] && return
    conda=$(command -v micromamba || command -v mamba || command -v conda) || {
        echo "These come from conda-forge: $*. Install micromamba, mamba or conda, and try again." >&2
        exit 1
    }
    "$conda" create --yes --quiet --prefix "${program%/bin/*}" --channel conda-forge "$@" >&2
}

# Debian's CalculiX has no Mohr-Coulomb soil.
calculix=$root/build/calculix/bin/ccx
need_calculix() {
    need_conda_packages "$calculix" calculix=2.23
}

# The oldest toolkit that the manual names.
need_oldest_cuda() {
    need_conda_packages "$root/build/cuda-12.0/bin/nvcc" cuda-version=12.0 cuda-nvcc-impl cuda-nvcc-tools cuda-cccl \
        cuda-cudart-dev cuda-cudart-static
}

node_tools=$root/build/node
need_node_tools() {
    need_conda_packages "$node_tools/bin/eslint" eslint=10.1.0 prettier=3.8.1 typescript=5.9.3
}

# Builds the named targets, with as many jobs as there are cores.
build_targets() {
    cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@" >&2
}

configure_program() {
    need_packages "${build_packages[@]}"
    [[ -f $build/build.ninja ]] || cmake -S "$root" --preset release >&2
}

configure_for_development() {
    need_packages "${build_packages[@]}" "${develop_packages[@]}"
    need_python
    cmake -S "$root" --preset release -DJAKAGO_DEVELOP=ON -DJAKAGO_MPI=ON \
        -DJAKAGO_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python" -DJAKAGO_WERROR="${JAKAGO_WERROR:-OFF}" >&2
}
