# snakemake -s pipelines/Snakefile --configfile SWEEP.yaml --profile pipelines/slurm
executor: slurm
jobs: 100
latency-wait: 60
default-resources:
  runtime: 30
  mem_mb: 2000
  # slurm_partition: NAME
  # slurm_account: NAME
set-resources:
  evolve:
    runtime: 240
    # ldi-evolve writes a checkpoint and stops after this long, and the retry carries on.
    # Keep it a few minutes below the runtime.
    max_wall_min: 235
