#!/bin/sh
# ./setup.sh         installs what is missing, builds build/xpisect, and asks it a question
# ./setup.sh test    installs what is missing, builds the tests too, and runs them
#
# Further arguments go to CMake. On Debian and Ubuntu, packages come from apt-get, through sudo
# unless you are root. Elsewhere, install their equivalents first.
set -eu
cd "$(dirname "$0")"

packages="gcc libc6-dev make cmake pkg-config libxml2-dev libjansson-dev libz3-dev picosat"
testing=OFF
case "${1-}" in
test)
    shift
    testing=ON
    packages="$packages g++ libcriterion-dev python3 libxml2-utils xsltproc docbook-xml docbook-xsl"
    packages="$packages w3c-sgml-lib groff-base"
    ;;
"" | -[DG]*) ;;
*)
    sed -n '2,6s/^# \{0,1\}//p' setup.sh >&2
    exit 2
    ;;
esac

# shellcheck disable=SC2086
sh analyzer/package/need-packages.sh $packages

jobs=$(getconf _NPROCESSORS_ONLN)
cmake -S . -B build -DBUILD_TESTING=$testing --log-level=WARNING "$@"
cmake --build build --parallel "$jobs"

if [ $testing = ON ]; then
    cd build
    exec ctest --parallel "$jobs" --output-on-failure --no-tests=error
fi
printf '\n$ %s\n' "build/xpisect '//chapter/title' '/book//*[@id]'"
build/xpisect '//chapter/title' '/book//*[@id]'
printf '\nTo install the command and the library: sudo cmake --install build && sudo ldconfig\n'
