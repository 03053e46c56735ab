# shellcheck shell=bash
# What the other scripts share. They source this file.
set -euo pipefail
repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Open MPI refuses root, and more ranks than cores, unless it is told otherwise. Versions 4 and 5
# have different names for the latter.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1
export PRTE_MCA_rmaps_default_mapping_policy=${PRTE_MCA_rmaps_default_mapping_policy:-:oversubscribe}
# These scripts run on one machine, where shared memory will do. Open MPI 5 would otherwise complain,
# for each pair of ranks, of network interfaces that it cannot pair.
export OMPI_MCA_btl=${OMPI_MCA_btl:-self,vader}

# Such as 12, or empty on another system.
debian_release=$(cut -d . -f 1 /etc/debian_version 2> /dev/null || true)

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# install_packages PURPOSE...: installs what is missing of these purposes in packages.txt.
install_packages() {
  if ! command -v apt-get > /dev/null; then
    echo "This is not Debian, so the libraries must be there already: see docs/install.md." >&2
    return
  fi
  local purpose package lacking missing=()
  while read -r purpose package lacking; do
    if [[ " $* " != *" $purpose "* ||
      $(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null) == installed ]]; then
      continue
    elif [[ $lacking == "not-in-$debian_release" ]]; then
      echo "Debian $debian_release has no $package, so what needs it is left out." >&2
    else
      missing+=("$package")
    fi
  done < "$repository/scripts/packages.txt"
  if ((${#missing[@]} > 0)); then
    echo "Installing ${missing[*]}"
    as_root apt-get update
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
      "${missing[@]}"
  fi
}

# One job per core, but no more than the memory allows: a file that uses deal.II takes up to 2 GB.
n_jobs() {
  local by_memory
  by_memory=$(awk '/^MemAvailable/ { print int($2 / 2000000) }' /proc/meminfo)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((by_memory < 1 ? 1 : by_memory < $(nproc) ? by_memory : $(nproc)))}"
}

# build FOLDER "TARGET..." [CMAKE_OPTION...]: a release build unless an option says otherwise, with Ninja
# unless the folder has another generator.
build() {
  local folder=$1 targets
  read -ra targets <<< "$2"
  shift 2
  CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} cmake -S "$repository" -B "$folder" \
    -DCMAKE_BUILD_TYPE=Release --log-level=WARNING "$@"
  cmake --build "$folder" --target "${targets[@]}" --parallel "$(n_jobs)"
}
