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
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # Node 22 comes with npm 10, the oldest that Zipleaf installs with.
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Install what the tests need on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb openbox xdotool xclip xdg-utils desktop-file-utils binutils \
            djvulibre-bin qpdf poppler-utils openssl fonts-dejavu-core x11-xserver-utils libimage-exiftool-perl
          # Outside the .deb, Electron's sandbox needs user namespaces, which Ubuntu restricts.
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
          # The runner's Chromium plays no H.264.
          echo "ZIPLEAF_BROWSER=/usr/bin/google-chrome" >> "$GITHUB_ENV"
      - name: Install what the tests need on macOS
        if: runner.os == 'macOS'
        run: brew install djvulibre qpdf poppler
      - run: npm test
      - if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: test-results-${{ matrix.system }}
          path: test-results
          if-no-files-found: ignore

  installers:
    needs: test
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
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Install a desktop for the packed app
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb openbox xdotool xclip xdg-utils desktop-file-utils binutils
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - name: Build the installers
        run: npm run installers
        env:
          ZIPLEAF_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      - name: Test the app that they hold
        shell: bash
        run: npm run test:desktop -- packed-app
        env:
          ZIPLEAF_PACKED_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v6
        with:
          name: zipleaf-${{ matrix.system }}
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.tar.gz
            dist/*.dmg
            dist/*.exe
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: installers
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Check that the tag is the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(jq --raw-output .version package.json)"
      - uses: actions/download-artifact@v7
        with:
          pattern: zipleaf-*
          merge-multiple: true
          path: dist
      - name: Write the checksums
        working-directory: dist
        run: |
          sums=$(sha256sum -- *)
          echo "$sums" > SHA256SUMS
      - name: Publish the release
        run: |
          awk -v heading="## ${GITHUB_REF_NAME#v}" '/^## / { inside = $0 == heading; next } inside' CHANGELOG.md > notes.md
          if gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1; then
            gh release upload "$GITHUB_REF_NAME" dist/* --clobber
          else
            gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --title "Zipleaf ${GITHUB_REF_NAME#v}" --notes-file notes.md
          fi
        env:
          GH_TOKEN: ${{ github.token }}
