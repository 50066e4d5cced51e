# Mo and Ye, Table 1
version: 1
name: mo-ye-sizes
title: Training sets of different sizes, on two overlapping squares
data: {generate: squares}
protocol:
  kind: sample
  sizes: [[100, 40], [200, 80], [300, 120], [400, 160], [500, 200], [600, 240], [700, 280], [800, 320], [900, 360], [1000, 400]]
  repeats: 6
  seed: 0
scale: none
brief: true
methods:
  - {name: L2-K1, params: {gamma: 1, lam: 0.1, rho: 1, tol: 1e-12, n_starts: 20, random_state: null}}
tables:
  - id: 1
    metrics: [time_s, train_pct, test_pct, iterations, converged_pct, condition_pct]
    rows: [setting]
    beside: [time_s, train_pct, test_pct]
    spread: [train_pct, test_pct]
    aside: [iterations, converged_pct, condition_pct]
notes:
  - >-
    The paper reports one draw for each row; here each repeat is a fresh draw with fresh starts. The
    best possible test accuracy is 89.3%. The condition is ρ > 4λ‖A⁻¹‖, of Theorem 4.1.
paper:
  id: mo-ye-splitting
  repeats: 1
  claims:
    - id: convergence
      main: true
      text: The splitting method converges with a non-convex loss
      gist: the splitting method converges
      section: Theorem 4.1 and 5.1
      method: L2-K1
      metric: converged_pct
      relation: higher
      bound: 100
      where: all
