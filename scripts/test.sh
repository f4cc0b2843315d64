#!/bin/sh
# Every test of a built checkout.
set -eu
vitest run --project effect3 --project effect4

# Each of these two uses one core, so they run side by side.
node test/types/generate.mjs
log=$(mktemp)
trap 'rm -f "$log"' EXIT
tstyche >"$log" 2>&1 &
status=0
sh scripts/in-namespace.sh vitest run --project namespace --no-file-parallelism || status=1
wait $! || status=1
cat "$log"
exit $status
