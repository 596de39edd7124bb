name: Bundles

on:
  push:
    branches: [main]
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-2022, macos-15]
    runs-on: ${{ matrix.os }}
    # The first run builds GDAL and PROJ from source.
    timeout-minutes: 180
    env:
      VCPKG_ROOT: ${{ github.workspace }}/target/vcpkg-source
      VCPKG_DEFAULT_BINARY_CACHE: ${{ github.workspace }}/target/vcpkg-cache
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/checkout@v5
        with:
          repository: microsoft/vcpkg
          # It has GDAL 3.12.1.
          ref: 00d444ea3d194de2f12bd746e02a7a4c8274a42f
          path: target/vcpkg-source
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/cache/restore@v4
        id: vcpkg
        with:
          path: target/vcpkg-cache
          key: vcpkg-${{ matrix.os }}-${{ hashFiles('packaging/bundle/vcpkg.json', '.github/workflows/bundles.yml') }}
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95

      - name: Prepare vcpkg (Windows)
        if: runner.os == 'Windows'
        shell: cmd
        run: target\vcpkg-source\bootstrap-vcpkg.bat -disableMetrics
      - name: Prepare vcpkg (macOS)
        if: runner.os == 'macOS'
        run: |
          brew install autoconf autoconf-archive automake libtool
          target/vcpkg-source/bootstrap-vcpkg.sh -disableMetrics

      - name: Build
        run: |
          mkdir -p target/vcpkg-cache
          scripts/package-bundle
      - name: Keep the libraries, even if a later part of the build failed
        if: ${{ !cancelled() && steps.vcpkg.outputs.cache-hit != 'true' }}
        uses: actions/cache/save@v4
        with:
          path: target/vcpkg-cache
          key: ${{ steps.vcpkg.outputs.cache-primary-key }}

      - name: Install (Windows)
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $installer = Get-Item target/release/bundle/nsis/*.exe
          Start-Process $installer -ArgumentList '/S', "/D=$env:RUNNER_TEMP\Spanwright" -Wait
          "PROGRAMS=$env:RUNNER_TEMP\Spanwright" >> $env:GITHUB_ENV
      - name: Install (macOS)
        if: runner.os == 'macOS'
        run: |
          hdiutil attach -nobrowse -mountpoint "$RUNNER_TEMP/image" target/release/bundle/dmg/*.dmg
          cp -R "$RUNNER_TEMP/image/Spanwright.app" "$RUNNER_TEMP"
          echo "PROGRAMS=$RUNNER_TEMP/Spanwright.app/Contents/MacOS" >> "$GITHUB_ENV"

      - name: Smoke-test, without the libraries that it was built from
        run: |
          rm -rf target/vcpkg
          scripts/check-bundle "$PROGRAMS"

      - name: Refuse an output that another program has open (Windows)
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $held = [IO.File]::Open("$env:RUNNER_TEMP\held.gpkg", 'Create', 'ReadWrite', 'ReadWrite')
          $said = & "$env:PROGRAMS\spanwright.exe" demo --overwrite --out $held.Name 2>&1 | Out-String
          if ($LASTEXITCODE -ne 2 -or $said -notmatch 'has it open') { throw "Status ${LASTEXITCODE}: $said" }
          exit 0

      - uses: actions/upload-artifact@v4
        with:
          name: spanwright-${{ matrix.os }}
          if-no-files-found: error
          path: |
            target/release/bundle/nsis/*.exe
            target/release/bundle/dmg/*.dmg
