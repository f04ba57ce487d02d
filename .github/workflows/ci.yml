name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    container:
      # Ubuntu's chromium is a snap. This Debian has it as a package, and JDK 17.
      image: debian:12
      # An init reaps the processes that the tests kill, and Chromium needs the shared memory.
      options: --init --shm-size=1g
    env:
      LANG: C.UTF-8
    steps:
      - name: Install git, without which the checkout has no history
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          # The upgrade tests build earlier releases from their commits.
          fetch-depth: 0
          persist-credentials: false
      - name: Let git read a checkout that the runner's user owns
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/cache@v4
        with:
          # Java takes its home from the account, and not from HOME.
          path: /root/.m2/repository
          key: maven-${{ hashFiles('pom.xml') }}
          restore-keys: maven-
      - run: .ci/run
