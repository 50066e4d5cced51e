# Why the ADMM of Wu, Yang and Ye does not converge on their grid
version: 1
name: wu-fixed-points
title: ADMM started at a local minimiser
data:
  - {name: glass, positive: [2]}
  - bupa
  - australian
  - pima
  - {name: yeast, positive: [CYT]}
  - {name: wine, classes: [1, 3]}
protocol: {kind: holdout, train_rates: [0.9], repeats: 5, seed: 0}
scale: symmetric
sweep: {C: [100, 1000, 1e5, 1e7]}
methods:
  - name: largest-on-grid
    estimator: &near "l01bench.estimators.near_minimiser:NearMinimiserSVC"
    params: {solver: admm-cg, distance: 1e-12, sigma: 11.313708}
  - {name: above-the-bound, estimator: *near, params: {solver: admm-cg, distance: 1e-12}}
  - {name: from-zero, use: qssvm01, params: {solver: admm-cg, sigma: 11.313708}}
brief: true
tables:
  - {id: 1, title: ADMM from zero, methods: [from-zero], metrics: [converged_pct, constant_pct, limit_certified_pct], rows: [dataset, setting], aside: true}
  - {id: 2, title: The σ that a minimiser needs, methods: [largest-on-grid], metrics: [least_sigma], rows: [dataset], columns: [setting]}
  - {id: 3, title: Starts from which ADMM stays at the minimiser, methods: [largest-on-grid, above-the-bound], metrics: [converged_pct], rows: [dataset, setting], columns: [method]}
statistics: []
notes:
  - >-
    A local minimiser is a fixed point of ADMM only if σ is at least the larger of z²/2C, for its largest
    multiplier z, and 2C/u², for its least violation u. Least σ is that bound at the minimiser that our
    continuation finds, and the least over the splits. Other minimisers have other bounds.
  - >-
    Two rows start at that minimiser: one with the grid's largest σ, 11.3, and one with twice the bound.
    Converged means that it stayed. The two classes of wine are separable, so it has no violation.
paper:
  id: wu-admm
  scored: false
  claims:
    - id: theorem
      text: If ADMM converges, its limit is a local minimiser
      gist: a limit of ADMM is a local minimiser
      section: Theorem 2
      method: from-zero
      metric: limit_certified_pct
      relation: higher
      bound: 100
      where: all
