# Run a sweep's YAML file, or a table of stars, with Snakemake; further arguments go to Snakemake
[no-cd]
[positional-arguments]
sweep *arguments: build python
    @python {{ quote(source_directory() / "sweep.py") }} "$@"

# Redo statistics, observables and figures from the snapshots of RUN; further arguments go to ldi-analyze
[no-cd]
[positional-arguments]
reanalyze run *arguments: build
    @{{ quote(source_directory() / "reanalyze") }} "$@"
