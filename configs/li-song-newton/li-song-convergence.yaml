# Li and Song, Theorem 4.1
version: 1
name: li-song-convergence
title: How fast Newton's method converges near its limit
data:
  - {generate: line, as: linear}
  - {generate: circle, as: circular}
  - {generate: parabola, as: 2d-convex}
  - {name: wine, classes: [1, 3]}
protocol: {kind: holdout, train_rates: [0.6], repeats: 30, seed: 0}
brief: true
methods:
  - {name: newton-hinge, params: {C: 1e6, alpha: 0.01, tol: 1e-10}}
  - {name: newton-zero, params: {C: 1e8, alpha: 0.01, tau: 0.9, tol: 1e-10, max_iter: 300}}

tables:
  - {id: T4.1, metrics: [order, solver_iterations, converged_pct], spread: [order]}
figures:
  - {id: residuals, kind: curves, curves: [equation], title: "‖Ψ‖ at each Newton step, on the first split"}
statistics: []

notes:
  - >-
    The paper proves this rate and does not measure it. Order is the q that fits
    ‖Ψ(k+1)‖ = c ‖Ψ(k)‖^q to the last three values above rounding error: 1 is linear and 2 is
    quadratic.
  - >-
    The theorem is local, and needs every multiplier below √(2λ/α). These sets are separable and λ is
    large, so that most runs reach such a point. A run has no order if it did not converge, or took
    fewer than two steps.
  - >-
    The claim is judged from zero. From the hinge start, ‖Ψ‖ reaches rounding error in two or three
    steps, too few for the order to settle, and the continuation start leaves no steps at all.

paper:
  id: li-song-newton
  claims:
    - id: order
      main: true
      text: >-
        Near its limit Newton converges quadratically, which we test as an order of at least 1.5 on
        four separable sets
      gist: Newton converges quadratically near a minimiser
      section: Theorem 4.1
      method: newton-zero
      metric: order
      relation: higher
      bound: 1.5
      where: all
