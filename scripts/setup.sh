# Sourced by the other scripts: makes a virtual environment with bpy, and the system libraries that bpy needs.
# PYTHON picks the interpreter, and VENV the folder of the environment.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"

python_version() { "$1" -c 'import sys; print(*sys.version_info[:2], sep=".")' 2>/dev/null || true; }

find_python() {
  for candidate in ${PYTHON:-python3.11 python3.13 python3}; do
    case $(python_version "$candidate") in 3.11 | 3.13) echo "$candidate" && return ;; esac
  done
  echo "Blender's bpy module needs Python 3.11 or 3.13. Install one, or name it in PYTHON." >&2
  return 1
}

# Installs those of these Debian packages that are missing. Other systems have the libraries, or name them otherwise.
system_packages() {
  command -v apt-get >/dev/null || return 0
  local missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
  for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}" >&2
  [[ $(id -u) == 0 ]] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -q >&2
  "${as_root[@]}" apt-get install -qy "${missing[@]}" >&2
}

# Makes or updates the environment, with these extras of the package, and sets $bin.
environment() {
  local python version pins venv
  python=$(find_python)
  version=$(python_version "$python")
  venv=${VENV:-$root/.venv}
  pins=("bpy==4.5.*" "ifcopenshell==0.8.5")
  [[ $version == 3.11 ]] || pins=("bpy==5.3.*" "ifcopenshell==0.9.*")
  system_packages libegl1 libgl1 libgl1-mesa-dri libsm6 libxfixes3 libxi6 libxkbcommon0 libxrender1 libxxf86vm1
  "$python" -c 'import ensurepip' 2>/dev/null || system_packages "python$version-venv"
  [[ -x $venv/bin/pip ]] || "$python" -m venv --clear "$venv"
  bin=$venv/bin
  echo "Setting up $venv. The first run downloads Blender as a Python module, about 400 MB." >&2
  "$bin/pip" install --quiet --no-compile --disable-pip-version-check --editable ".[$1]" "${pins[@]}" >&2
}
