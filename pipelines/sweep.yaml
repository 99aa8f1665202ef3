# What `ldi sweep` runs when it is given no file. For new work, start from examples/sweep.yaml, which runs `wind`.
# Every config is run with every combination of the grid's values. See docs/workflows.md.
# Paths count from the folder in which the sweep is started.
output: runs/sweep
configs:
  - configs/paper-1d.toml
grid:
  init.seed: [1, 2]
  lines.base_strength: [0.74, 0.8]
