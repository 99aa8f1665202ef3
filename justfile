# `./bootstrap RECIPE` runs these on a machine that does not have `just`.

set shell := ["bash", "-euo", "pipefail", "-c"]
set positional-arguments
set ignore-comments

root := justfile_directory()
bin := absolute_path(env("CARGO_TARGET_DIR", "target")) / "release"

# The oldest macOS on which the packed tools run.
macos_version := env("MACOSX_DEPLOYMENT_TARGET", "11.0")

export PATH := bin + ":" + root / ".tools/venv/bin:" + env("PATH")
export PYTHONPATH := root / "pipelines"

ldi := "exec " + quote(root / "scripts/ldi")

import? "validation/validation.just"

# List the recipes
[default]
help:
    @just --list --unsorted

# Build the five tools into target/release
build:
    scripts/cargo build --release --workspace

# Run a preset or a TOML file through all the stages, into runs/NAME (--help lists options)
[no-cd]
run *arguments: has-python build
    @LDI_RUNS=${LDI_RUNS:-{{ quote(root / "runs") }}} {{ ldi }} run "$@"

# Run a sweep's YAML file, or a table of stars, with Snakemake; further arguments go to Snakemake
[no-cd]
sweep *arguments: build python
    @{{ ldi }} sweep "$@"

# Show how a table of stars is read
[no-cd]
stars *arguments: build python
    @{{ ldi }} stars "$@"

# Redo statistics, observables and figures from the snapshots of RUN; further arguments go to ldi-analyze
[no-cd]
reanalyze run *arguments: has-python build
    @{{ ldi }} reanalyze "$@"

[private]
has-python:
    @scripts/tools which-python >/dev/null

# Run the paper's model at full size
paper: (run "paper")

# Run the Rust, Python and MPI tests
test: python
    # With --examples the build has the features of the tests, so that no library is built twice.
    scripts/cargo build --release --workspace --bins --examples
    LDI_BIN_DIR={{ quote(bin) }} scripts/cargo test --release --workspace
    pytest --numprocesses=auto --maxprocesses=8 --dist=worksteal
    scripts/test-mpi

# Write the manual's tables of keys, flags and columns anew
manual $UPDATE_MANUAL="1": python
    scripts/cargo test --release --workspace --test manual tables
    pytest pipelines/tests/test_manual.py -k options

# Build the manual into target/site/index.html; a broken link, anchor or equation fails
site:
    @scripts/tools site
    rm -rf target/site target/site-cache
    sphinx-build --quiet --fail-on-warning --conf-dir docs/site --doctree-dir target/site-cache . target/site

# Test the ARM code under emulation, and check it for macOS
test-arm *arguments:
    scripts/test-arm "$@"

# Start one Slurm node on this machine, and run the batch script, a sweep and MPI on it (needs root)
test-slurm: python
    scripts/cargo build --release --workspace --features ldi-evolve/mpi
    scripts/with-slurm pytest pipelines/tests/real_slurm.py

# Check that programs written against the released libraries still compile
semver:
    scripts/semver

# Check the format and lint the Rust, Python and shell code
lint: python
    @scripts/tools lint
    cargo fmt --check
    scripts/cargo clippy --workspace --all-targets -- -D warnings
    ruff check
    ruff format --check
    mypy
    git grep -lzE '^#!.*\b(ba)?sh\b' -- ':!*.md' ':!*.rs' ':!*.py' ':!*just*' | xargs -0 shellcheck

# Measure a step by phase, instruction set, thread count and grid (--rounds N)
bench *arguments:
    cargo bench --locked -p ldi-solver --bench step -- "$@"

# Time a whole `ldi run wind` against release 0.3.0's `wind-2d`
bench-run: has-python build
    scripts/bench-run

# Run the criterion benchmarks of the kernels
bench-kernels:
    cargo bench --locked -p ldi-solver --bench kernels

# Time the line transfer beside its plain twin
bench-observe:
    cargo bench --locked -p ldi-spectra

# Time MPI ranks against threads
bench-mpi *arguments:
    scripts/cargo build --release --workspace --features ldi-evolve/mpi
    scripts/bench-mpi "$@"

# Pack self-contained tools, completions, manual pages and licences into dist/
dist: build-static
    packaging/archive {{ quote(bin) }}

# Pack the same with the Python package as a wheel, for pip install
wheel: build-static
    @scripts/tools wheel
    MACOSX_DEPLOYMENT_TARGET={{ quote(macos_version) }} packaging/wheel {{ quote(bin) }}

[private]
build-static $LDI_STATIC="1" $MACOSX_DEPLOYMENT_TARGET=macos_version:
    scripts/cargo build --release --workspace

# Install the Python packages of the workflows, examples and tests into .tools/venv
python:
    @scripts/tools python
