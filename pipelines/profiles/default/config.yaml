# Snakemake reads this by itself, for every call of this workflow.
rerun-incomplete: true
keep-going: true
