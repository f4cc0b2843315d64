packages:
  - packages/*
  - test/compilers
  - test/effect4
  - test/vitest3
  - test/vitest4
  - bench
allowBuilds:
  "@parcel/watcher": false
  esbuild: false
  msgpackr-extract: false
  unix-dgram: false
