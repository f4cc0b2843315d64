packages:
  - packages/*
  - test/effect4
allowBuilds:
  "@parcel/watcher": false
  esbuild: false
  msgpackr-extract: false
