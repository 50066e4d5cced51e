# Wu, Yang and Ye, Figure 2
version: 1
name: wu-outliers
title: 300 points that a line separates, with two bad rows added
data:
  - {generate: line, rows: 300}
  - {generate: line, rows: 300, outliers: 2, as: 2 outliers}
  - {generate: line, rows: 300, flipped: 2, as: 2 flipped}
  - {generate: line, rows: 300, outliers: 1, flipped: 1, as: 1 of each}
protocol: {kind: whole, repeats: 40, seed: 0}
scale: none
brief: true
tuning: {budget: 15}
caps: [{methods: [sqssvm, newton], repeats: 10}]

methods:
  - name: qssvm01
    params: {solver: admm-cg}
    tune:
      C: &C [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]
  - {name: qssvm01-large-sigma, aside: true, use: qssvm01, params: {solver: admm-cg, sigma: 11.313708}, tune: {C: *C}}
  - {name: sqssvm, tune: {C: *C}}
  - {name: newton, aside: true, tune: {C: *C}}

tables:
  - {id: F2, metrics: [train_pct, mnsv, converged_pct], spread: [train_pct], bold: [train_pct]}
figures:
  - {id: 2, kind: surfaces, title: Outliers and flipped labels}
statistics: []

notes:
  - >-
    The paper shows one draw of QSSVM 0/1 and gives no measure of robustness. It says that the 0/1 loss may
    be more robust than the hinge, so sqssvm stands beside it. A fit that gets only the two bad rows
    wrong scores 99.3%. The figure shows the first draw. qssvm01-large-sigma has the grid's largest σ,
    as section IV-C advises.

paper:
  id: wu-admm
  claims:
    - id: robust
      text: QSSVM 0/1 is robust to outliers and flipped labels, which we test as doing better on them than the hinge SQSSVM
      gist: QSSVM withstands bad rows better than the hinge
      section: II and IV-A
      datasets: [2 outliers, 2 flipped, 1 of each]
      method: qssvm01
      methods: [sqssvm]
      metric: train_pct
      relation: higher
      readings:
        the solver: {ADMM: {}, ADMM at the largest σ: {method: qssvm01-large-sigma}, our continuation: {method: newton}}
