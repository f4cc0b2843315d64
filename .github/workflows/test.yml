name: Test

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 * * 1"

permissions:
  contents: read

jobs:
  systems:
    if: github.event_name != 'schedule'
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      # With CI set, a test that lacks a tool or a privilege would fail rather than skip.
      - run: npm test
        env:
          CI: ""
      - run: npm run check
        if: ${{ !cancelled() }}

  alpine:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-24.04
    container: node:22-alpine
    timeout-minutes: 30
    steps:
      - run: apk add g++ git linux-headers make openssl python3
      - uses: actions/checkout@v5
      - run: npm test
        env:
          CI: ""
      - run: npm run check
        if: ${{ !cancelled() }}

  newest:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: latest
          package-manager-cache: false
      - run: npm run upgrade:effect
      - run: npm test
        env:
          CI: ""
      - run: npm run check
        if: ${{ !cancelled() }}
