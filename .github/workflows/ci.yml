name: CI
on: [push, pull_request]
jobs:
  test:
    runs-on: ubuntu-latest
    # The tests compare with this release's Mesa.
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git libpython3.11 make python3
      - uses: actions/checkout@v4
      - run: sh .ci/run
