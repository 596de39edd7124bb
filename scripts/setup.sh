# Sourced by the other scripts: installs what a job lacks. Speaks on standard error, so JSON output stays clean.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}

say() { printf '%s\n' "$*" >&2; }
fail() { say "error: $*"; exit 1; }
have() { command -v "$1" >/dev/null; }

# need WHAT CHECK PACKAGE...: installs the Debian packages, or elsewhere runs CHECK and names WHAT if it fails.
need() {
  local what=$1 check=$2 package missing=() as_root=()
  shift 2
  if ! have apt-get; then
    eval "$check" >/dev/null 2>&1 || fail "install $what with your package manager (on Debian: $*), then run this again"
    return
  fi
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    have sudo || fail "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "Installing $what: apt-get install ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

prepare_command() {
  have cargo || fail "install Rust (https://rustup.rs), then run this again"
  need "a C compiler, pkg-config, libclang, GDAL and PROJ" "have cc && pkg-config --exists gdal proj" \
    build-essential pkg-config libclang-dev libgdal-dev libproj-dev
}

# Also builds the page, which the app embeds.
prepare_app() {
  prepare_command
  need "WebKitGTK 4.1" '[[ $OSTYPE != linux* ]] || pkg-config --exists webkit2gtk-4.1' \
    libwebkit2gtk-4.1-dev libdbus-1-dev libgl1-mesa-dri
  prepare_page
}

prepare_page() {
  have npm || fail "install Node.js 20.19 or later with npm, then run this again"
  if [[ ! $root/node_modules/.package-lock.json -nt $root/package-lock.json ]]; then
    say "Installing the page's libraries: npm ci"
    (cd "$root" && npm ci --loglevel error >&2)
  fi
  # An untouched page is left alone, because a new one makes cargo rebuild the app.
  local page=$root/ui/dist/index.html
  if [[ ! -f $page || -n $(find "$root/ui" "$root/package-lock.json" -type f -newer "$page" -not -path "$root/ui/dist/*") ]]; then
    (cd "$root" && npm run --silent build >&2)
  fi
}

# python_tools REQUIREMENT...: installs programs from PyPI into .venv.
python_tools() {
  need "Python with venv" "python3 -c 'import ensurepip'" python3-venv
  [[ -x $root/.venv/bin/pip ]] || python3 -m venv "$root/.venv"
  "$root/.venv/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
}

# The programs embed the samples, Rust crates and the page's libraries, so their terms travel with it.
print_licences() {
  local library
  cat LICENSE
  printf '\nThe sample map data is (c) OpenStreetMap contributors, under the Open Database License.\n'
  printf '\n---- Rust crates ----\n\n'
  cargo tree --locked -p spanwright -p spanwright-app --edges normal,no-proc-macro --prefix none --format '{p}: {l}' |
    grep -v -e '^spanwright' -e '(\*)$' -e '^$' | sort -u
  for library in $(node -p 'Object.keys(require("./package.json").dependencies).join(" ")'); do
    printf '\n---- %s ----\n\n' "$library"
    cat "node_modules/$library"/LICENSE*
  done
}
