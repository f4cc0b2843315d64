#!/bin/sh
# Every test of a built checkout.
set -eu
vitest run --project effect3 --project effect4
sh scripts/in-namespace.sh vitest run --project namespace --no-file-parallelism
node test/types/generate.mjs
tstyche
