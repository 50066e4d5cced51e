# Our own study: how far the 0/1 solvers stop from the proven optimum.
version: 1
name: optimality
title: The 0/1 quadratic surface at C = 1000, on training sets small enough to solve exactly
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {name: balance, classes: [L, R]}
  - {name: seeds, classes: [1, 2]}
  - {name: pima, as: diabetes}
  - bupa
  - banknote
protocol: {kind: sample, sizes: [[30, 40], [60, 40]], repeats: 8, seed: 0}
scale: symmetric
brief: true

methods:
  - {name: newton-zero, params: {C: 1000, tau: 0.99}, tune: {alpha: [0.01, 0.1, 1, 10]}}
  - {name: newton-hinge, params: {C: 1000}}
  - {name: admm, params: {C: 1000}, tune: {sigma: [0.088388348, 1, 11.313708, 128]}}
  - {name: newton, params: {C: 1000}}
  - {name: newton-search, params: {C: 1000}}
  - {name: exact, params: {C: 1000, restarts: 50, time_limit: 3}}

tables:
  - {id: 1, metrics: [objective, cpu_s, test_pct, converged_pct], aside: true}
  - id: 2
    title: What the exact solver proved in at most 3 seconds
    methods: exact
    rows: [dataset, setting]
    metrics: [proven_pct, objective, lower_bound, gap_max_pct, nodes, cpu_max_s]
contrasts:
  - id: 3
    title: Objective above the optimum, in per cent
    metric: objective
    relative: true
    pairs: &pairs
      - [newton-zero, exact]
      - [newton-hinge, exact]
      - [admm, exact]
      - [newton, exact]
      - [newton-search, exact]
  - {id: 4, title: Test accuracy less the optimum's, metric: test_pct, pairs: *pairs}
statistics: []

notes:
  - >-
    newton is the continuation, after which Newton's method takes no step or one. newton-search goes
    on from there with 50 restarts, and exact from that point. Each sample has equal classes.
  - >-
    Where a case is left open, exact stands for the best point found, and Table 2 has its bounds.
    The distance to the true optimum is then at least what Table 3 shows.
  - >-
    A row counts as a loss when it violates its margin by more than 1e-6. A solver that has not
    converged leaves rows just off their margins, and each of those costs it C, though its boundary
    may be a good one.
  - >-
    From zero, Newton's α and ADMM's σ matter greatly, so they are picked by cross-validation.
    Neither changes the objective that is minimised.
