name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      # npm installs only the host's sharp and Node, so each system packs its own.
      matrix:
        include:
          - system: ubuntu-24.04
            display: xvfb-run --auto-servernum
            resources: dist/linux-unpacked/resources
          - system: windows-2025
            resources: dist/win-unpacked/resources
          - system: macos-15
            resources: dist/mac-arm64/Zipleaf.app/Contents/Resources
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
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
            dist/*.dmg
            dist/*.exe
          if-no-files-found: error
      - name: Run the workers from the packed app
        run: npx vitest run test/install/packed-app.test.ts
        env:
          ZIPLEAF_PACKED_RESOURCES: ${{ matrix.resources }}
      # Without the binary the suite would skip itself, and pass.
      - run: npx install-electron
      # On the checkout: Playwright needs the inspector, which a fuse turns off in the packed app.
      - name: Run the three uses under Electron
        run: ${{ matrix.display }} npx playwright test test/desktop/electron.spec.ts
