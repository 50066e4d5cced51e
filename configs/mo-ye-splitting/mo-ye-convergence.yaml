# Mo and Ye, Figures 1 to 3
version: 1
name: mo-ye-convergence
title: Convergence with the logarithmic loss
data: {generate: squares, rows: 300}
protocol: {kind: whole, repeats: 20, seed: 0}
scale: none
brief: true
methods:
  - {name: L3-K1, params: {gamma: 1, lam: 0.1, rho: 0.05, tol: 1e-12, n_starts: 20, random_state: null}}
tables:
  - {id: F3, metrics: [iterations, time_s, converged_pct, condition_pct], spread: [iterations]}
figures:
  - {id: 1, kind: losses, losses: [L1, L2, L3, L4], title: The four losses}
  - {id: 2, kind: points, title: A sample of 300 points}
  - {id: 3, kind: curves, curves: [path_length, step], title: "The best start's steps in the RKHS norm: their sum, and each one"}
notes: ["The paper's run took 61 steps."]
paper:
  id: mo-ye-splitting
  claims:
    - id: convergence
      main: true
      text: The splitting method converges with a non-convex loss
      gist: the splitting method converges
      section: Theorem 4.1 and 5.1
      method: L3-K1
      metric: converged_pct
      relation: higher
      bound: 100
      where: all
