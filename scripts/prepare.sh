# Sourced by the scripts beside it. Makes .venv and installs the system packages that are missing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
unset PYTHONDONTWRITEBYTECODE  # The packages are installed without bytecode, to save time.
test_tools=(octave-cli:octave lrs:lrslib cddexec_gmp:libcdd-tools glpsol:glpk-utils chromium:chromium
    normaliz:normaliz-bin qconvex:qhull-bin)
[ -z "${PYLRS_THOROUGH:-}" ] || test_tools+=(polymake:polymake)

octave_installer() {
    local command
    for command in "brew install octave" "sudo dnf install octave" "sudo pacman -S octave" \
        "sudo zypper install octave" "sudo apk add octave" "sudo port install octave" \
        {micromamba,mamba,conda}" install -c conda-forge octave" "winget install GNU.Octave"; do
        local words=(${command#sudo })
        if command -v "${words[0]}" >/dev/null; then
            echo "$command"
            return
        fi
    done
    echo "the installer from https://octave.org/download"
}

apt_install() {
    local elevate=() package
    if ! command -v apt-get >/dev/null; then
        for package in "$@"; do
            if [ "$package" = octave ]; then
                echo "Octave is missing. To install it, run: $(octave_installer)" >&2
            else
                echo "Install what Debian calls $package, with your package manager." >&2
            fi
        done
        exit 2
    fi
    [ "$(id -u)" = 0 ] || elevate=(sudo)
    echo "Installing $*" >&2
    "${elevate[@]}" apt-get update -qq >&2
    "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# install_into VENV ARGUMENTS...
# uv is several times as fast as pip. But it does not read pip's settings, so pip is the fallback.
install_into() {
    local python=$1/bin/python tools=$root/.venv/bin
    shift
    "$tools/uv" pip install -q --native-tls --python "$python" "$@" 2>/dev/null ||
        "$tools/pip" --python "$python" install -q --no-compile --disable-pip-version-check "$@"
}

make_venv() {
    local stamp="$root/.venv/installed-$1"
    if [ "$stamp" -nt "$root/pyproject.toml" ] && [ "$stamp" -nt "$root/constraints.txt" ]; then
        return 0
    fi
    echo "Installing pylrs[$1] into $root/.venv" >&2
    python3 -m venv "$root/.venv"
    "$root/.venv/bin/pip" install -q --disable-pip-version-check uv >&2 || true
    (cd "$root" && install_into "$root/.venv" -c constraints.txt -e ".[$1]" >&2)
    "$root/.venv/bin/python" -m compileall -q "$root/pylrs"
    touch "$stamp"
}

# prepare EXTRA COMMAND:PACKAGE...
prepare() {
    local extra=$1 missing=() pair
    shift
    for pair in "$@"; do
        command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
    done
    python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    make_venv "$extra" &
    local installer=$!
    [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
    wait "$installer"
    export PATH="$root/.venv/bin:$PATH"
}
