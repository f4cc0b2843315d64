packages:
  - packages/*
  - test/compilers
  # package.json names this one too. npm reads only that, and needs its types to build from a git URL.
  - test/effect4
  - test/vitest3
  - test/vitest4
  - bench
allowBuilds:
  "@parcel/watcher": false
  esbuild: false
  msgpackr-extract: false
  unix-dgram: false
