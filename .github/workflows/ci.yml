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
    runs-on: ubuntu-latest
    timeout-minutes: 40
    container:
      # .ci/run installs Debian's packages.
      image: python:3.11-bookworm
      # Tests kill servers, and something must reap the orphans.
      options: --init
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # Not service containers: tests also start and crash PostgreSQL clusters of their own.
      - name: Start PostgreSQL and MariaDB
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends postgresql mariadb-server
          sed -i 's/scram-sha-256$/trust/' /etc/postgresql/*/main/pg_hba.conf
          service postgresql restart
          service mariadb start
          mariadb -e "ALTER USER root@localhost IDENTIFIED BY ''"
      # For .ci/run to install an S3 server with.
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: .ci/run
