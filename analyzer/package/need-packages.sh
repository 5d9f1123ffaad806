#!/bin/sh
# need-packages.sh PACKAGE...: installs those Debian packages that are missing, and says which.
set -eu

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Going on, in the hope that it has the equivalents of: $*" >&2
    exit 0
fi

missing=
for package; do
    dpkg-query --show --showformat='${Status}\n' "$package" 2>/dev/null | grep -q ' installed$' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" != 0 ]; then
    as_root=sudo
    if ! command -v sudo >/dev/null; then
        echo "Some packages are missing. As root, run: apt-get install$missing" >&2
        exit 1
    fi
fi
echo "Installing with apt-get:$missing"
$as_root apt-get update -qq || echo "Some package lists could not be updated; trying all the same." >&2
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends $missing
