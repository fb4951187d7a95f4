# Sourced by setup.sh and .ci/run.

# Runs apt-get, and waits up to ten minutes for a lock that another process holds. Its own DPkg::Lock::Timeout covers
# neither the lock on the lists nor that on the downloads.
patient_apt() {
  waited=0
  until said=$($as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1); do
    case $said in
      *"Could not get lock"*) [ "$waited" -lt 600 ] ;;
      *) false ;;
    esac || { echo "$said" >&2; return 1; }
    [ "$waited" -gt 0 ] || echo "Waiting for another process to release apt's lock."
    sleep 1
    waited=$((waited + 1))
  done
}

# Installs those of the given Debian packages that are missing. On other systems it only names them.
need_packages() {
  if ! command -v dpkg-query > /dev/null || ! command -v apt-get > /dev/null; then
    echo "This is not a Debian system. If the build fails, install your equivalents of: $*"
    return
  fi
  missing=
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2> /dev/null | grep -q 'ok installed' || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  echo "Installing with apt-get:$missing"
  as_root=
  if [ "$(id -u)" != 0 ]; then
    command -v sudo > /dev/null || { echo "That needs root: run 'apt-get install$missing' as root, then try again." >&2; exit 1; }
    as_root=sudo
  fi
  patient_apt update -qq && patient_apt install -y -qq --no-install-recommends $missing
}
