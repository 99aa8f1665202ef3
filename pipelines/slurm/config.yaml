# ldi sweep SWEEP.yaml --profile THIS_FOLDER
executor: slurm
jobs: 100
latency-wait: 60
default-resources:
  runtime: 30
  mem_mb: 2000
  # slurm_partition: NAME
  # slurm_account: NAME
set-resources:
  init:
    # With targets for the wind, ldi-init makes trial runs, and it cannot resume them.
    runtime: 120
  evolve:
    # In minutes. ldi-evolve stops with a checkpoint five minutes earlier, and is submitted again.
    runtime: 240
  twin:
    runtime: 240
  observe:
    mem_mb: 4000
