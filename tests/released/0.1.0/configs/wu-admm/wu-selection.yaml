# How much of QSSVM 0/1's published accuracy comes from the paper's way of picking parameters
version: 1
name: wu-selection
title: QSSVM 0/1 on three small sets, under the paper's full protocol
data: [caesarian, {name: glass, positive: [2]}, bupa]
protocol: {kind: kfold, folds: 10, repeats: 10, seed: 0}
tuning: {selection: pooled, folds: 10}
methods:
  - name: qssvm01
    tune:
      C: [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]

tables:
  - {id: II, metrics: [macc, converged_pct], beside: [macc], spread: [macc], within_spread: [qssvm01]}

notes:
  - >-
    Like the paper, this picks parameters on the rows that it then scores, so these figures are
    optimistic. They explain the gaps in wu-benchmarks, and the scorecard does not count them.

paper: {id: wu-admm, repeats: 10, scored: false}

profiles:
  quick: {methods.0.tune: {C: [10, 1e6], sigma: [0.25, 2]}, protocol.repeats: 2, departures: [Four grid points and two repeats.]}
