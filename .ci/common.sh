# Shared by the scripts in this folder, which run from the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# The oldest Node that the README promises, and the npm that comes with it.
leastNode=22.14.0
leastNpm=10.9.2

step() { printf '\n== %s\n' "$*"; }

installDebianPackages() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  local asRoot=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || asRoot=(sudo "${asRoot[@]}")
  "${asRoot[@]}" apt-get update -qq
  "${asRoot[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Unpacks the npm package $1 into the folder $2, without installing it.
unpackPackage() {
  mkdir -p "$2"
  tar -xzf "$2/$(cd "$2" && npm pack --silent "$1")" -C "$2" --strip-components=1
}
