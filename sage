#!/bin/sh
# The embedded Sage, which sets itself up on first use: ./sage, ./sage FILE or ./sage -c CODE
set -e
here=$(cd "$(dirname "$0")" && pwd)
make -s --no-print-directory -C "$here" prompt >&2 </dev/null
PATH="$here/.venv/bin:$PATH" exec "$here/.venv/bin/latdiam-sage" "$@"
