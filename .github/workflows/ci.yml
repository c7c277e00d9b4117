name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    name: Lint, types and all tests
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install the tools of the desktop tests
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb openbox xdotool xclip xdg-utils desktop-file-utils binutils
      # Outside the .deb, Electron's sandbox needs user namespaces, which Ubuntu restricts.
      - run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm test

  installers:
    strategy:
      fail-fast: false
      # npm installs only the host's sharp and Node, so each system packs its own.
      matrix:
        include:
          - system: ubuntu-24.04
            app: dist/linux-unpacked
          - system: windows-2025
            app: dist/win-unpacked
          - system: macos-15
            app: dist/mac-arm64
    runs-on: ${{ matrix.system }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Build the installers
        run: npm run installers
        env:
          ZIPLEAF_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-artifact@v4
        with:
          name: zipleaf-${{ matrix.system }}
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.tar.gz
            dist/*.dmg
            dist/*.exe
          if-no-files-found: error
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb openbox xdotool xclip xdg-utils desktop-file-utils binutils
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: npx install-electron
      - name: Run the desktop tests, on the checkout and on the packed app
        run: npm run test:desktop
        env:
          ZIPLEAF_PACKED_APP: ${{ matrix.app }}
