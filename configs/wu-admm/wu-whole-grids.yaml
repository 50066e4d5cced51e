# Wu, Yang and Ye, part of Table II, with the paper's full effort in tuning
version: 1
extends: wu-benchmarks
name: wu-whole-grids
title: Two 0/1 SVMs, tuned on all rows and the whole grid, where lighter tuning fell short
data:
  - banknote
  - {name: yeast, positive: [CYT]}
  - {name: abalone, label: sex, classes: [F, I]}
protocol.repeats: 3
caps: [{methods: [svm01], datasets: [yeast, abalone], repeats: 0}]
methods:
  - name: svm01
    tune: &grid
      C: [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]
  - {name: qssvm01, tune: *grid}
tables: [{id: II, metrics: [macc, support_pct, converged_pct], beside: [macc, support_pct], spread: [macc]}]
figures: []
statistics: []
notes:
  - >-
    These ADMMs stop at 1,000 steps without converging, so a point that is best on a sample of the rows
    may be poor on all of them. This shows what that costs them in wu-benchmarks.
profiles: {}
paper:
  id: wu-admm
  scored: false
  explains: [{cause: "Our lighter tuning: the whole grid on all rows reproduces the figure"}]
