# The solvers of Niu et al. on data that needs no download
version: 1
extends: niu-linear
name: niu-small
title: The solvers of Niu et al. on wine and on generated data
data:
  - {name: wine, positive: [2]}
  - {generate: two-gaussians, rows: 1500, features: 20}
sweep: {kernel: [linear, rbf]}
tables:
  - {id: S, metrics: [suppvec, mnsv, kkt, time_s, objective, train_error_pct, test_error_pct, converged_pct], aside: [suppvec, mnsv, converged_pct]}
statistics: []
notes: ["These sets are not in the paper. The problem and the stopping rule are the paper's."]
caps: []
profiles: {}
paper: {id: niu-sssnal}
