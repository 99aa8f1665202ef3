# Run a parameter sweep with Snakemake; further arguments go to Snakemake
[no-cd]
[positional-arguments]
sweep description=(source_directory() / "sweep.yaml") *options: build python
    snakemake --snakefile {{ quote(source_directory() / "Snakefile") }} --configfile "$1" --cores all "${@:2}"

# Redo statistics and figures from the snapshots of RUN; further arguments go to ldi-analyze
[no-cd]
[positional-arguments]
reanalyze run output="" *options: build
    @{{ quote(source_directory() / "reanalyze") }} "$@"
