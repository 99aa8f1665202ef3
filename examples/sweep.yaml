# Every config is run with every combination of the grid's values. See docs/workflows.md.
# Paths are relative to the folder in which the sweep is started.
output: runs/sweep-wind
configs: [wind]
set: {star.teff_k: 40000, star.log_g: 3.64, star.radius_rsun: 18.6}
grid:
  star.v_macro_kms: [50, 100]
  boundary.seed: [1, 2]
