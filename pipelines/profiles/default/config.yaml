# Snakemake reads this by itself, for every call of this workflow.
rerun-incomplete: true
keep-going: true
# ldi compares each result's inputs by content, so Snakemake's memory of a job must not count.
rerun-triggers: mtime
