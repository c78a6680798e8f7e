# For the scripts beside this one: `install_package NAME [NAME_FOR_DNF]`, by the system's package manager.

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif [ -t 0 ]; then
        sudo "$@"
    else
        sudo --non-interactive "$@"
    fi
}

install_package() {
    if command -v apt-get >/dev/null; then
        as_root apt-get update -qq &&
            as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "$1"
    elif command -v dnf >/dev/null; then
        as_root dnf install --assumeyes --setopt=install_weak_deps=False "${2:-$1}"
    else
        return 1
    fi
}
