# shellcheck shell=bash
# Shared by the scripts here and .ci/run: installs what is missing, builds and tests.
# All it says goes to standard error, so that the caller's output stays its own.

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${SKEIN_BUILD_DIR:-$source_dir/_build}

say() {
  printf '%s\n' "$*" >&2
}

# Takes the purposes in build-aux/packages to install for.
install_packages() {
  local purpose package missing=() as_root=()

  if ! command -v dpkg-query >/dev/null; then
    say "This system has no dpkg. If the build fails, install what build-aux/packages lists."
    return
  fi
  while read -r purpose package; do
    if [[ " $* " == *" $purpose "* &&
      $(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done <"$source_dir/build-aux/packages"
  ((${#missing[@]} > 0)) || return 0

  if ((EUID == 0)); then
    say "Installing missing packages: ${missing[*]}"
  elif command -v sudo >/dev/null; then
    say "Installing missing packages with sudo: ${missing[*]}"
    as_root=(sudo)
  else
    say "Packages are missing, and there is no sudo. As root, run:"
    say "  apt-get update && apt-get install --no-install-recommends ${missing[*]}"
    return 1
  fi
  "${as_root[@]}" apt-get update --quiet >&2 || say "Trying with the package lists as they are."
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --quiet --yes --no-install-recommends "${missing[@]}" >&2
}

# Takes the targets to build.
build() {
  if [[ ! -f $build_dir/build.ninja ]]; then
    meson setup "$build_dir" "$source_dir" >&2
  fi
  ninja -C "$build_dir" "$@" >&2
}

# Takes arguments for "meson test", which builds what those tests need.
run_tests() {
  local log=$build_dir/meson-logs/testlog.json status=0

  # Published files are not part of the project. Their tests are skipped where there are none.
  if [[ ! -v SKEIN_SAMPLES && -d $source_dir/../shared/samples ]]; then
    export SKEIN_SAMPLES=$source_dir/../shared/samples
  fi
  rm -f "$log"
  meson test -C "$build_dir" --print-errorlogs "$@" || status=$?
  [[ -f $log ]] || return "$status"
  awk -f "$source_dir/build-aux/count-results.awk" "$log" || status=1
  return "$status"
}
