# Mo and Ye, Table 2
version: 1
name: mo-ye-losses
title: Four losses and two kernels, on two overlapping squares
data: {generate: squares}
protocol: {kind: sample, sizes: [[300, 120]], repeats: 60, seed: 0}
scale: none
brief: true
methods:
  - {name: L1-K1, params: &gaussian {gamma: 2, lam: 0.5, rho: 5, tol: 1e-12, n_starts: 20, random_state: null}}
  - {name: L2-K1, params: *gaussian}
  - {name: L3-K1, params: *gaussian}
  - {name: L4-K1, params: *gaussian}
  - {name: L1-K2, params: &matern {<<: *gaussian, gamma: 1}}
  - {name: L2-K2, params: *matern}
  - {name: L3-K2, params: *matern}
  - {name: L4-K2, params: *matern}
tables:
  - id: 2
    metrics: [converged_pct, condition_pct, train_pct, test_pct]
    rows: [method]
    beside: [train_pct, test_pct]
    spread: [train_pct, test_pct]
    aside: [converged_pct, condition_pct]
    against_noise: [[L1-K1, L2-K1, L3-K1, L4-K1], [L1-K2, L2-K2, L3-K2, L4-K2]]
notes:
  - >-
    L1 is the hinge, L2 piecewise linear, L3 logarithmic and L4 the ramp. K1 is the Gaussian kernel
    and K2 the Matérn 1-norm kernel. The paper reports one draw; here each repeat is a fresh draw.
  - >-
    L1 and L3 score alike. With λ = 0.5 every margin is near zero, where each of them is all but a
    straight line, so both give every row the same weight. L2 and L4 weigh misclassified rows less.
  - In single draws, as in the paper, a non-convex loss is often above the hinge, and often below it.
paper:
  id: mo-ye-splitting
  repeats: 1
  own: [L1-K1, L2-K1, L3-K1, L4-K1, L1-K2, L2-K2, L3-K2, L4-K2]
  claims:
    - &best
      id: logarithmic
      main: true
      text: On the squares the logarithmic loss L3 is more accurate than the other three
      gist: the logarithmic loss is best
      section: 5.1
      method: L3-K1
      methods: [L1-K1, L2-K1, L4-K1]
      metric: test_pct
      relation: higher
      readings:
        which accuracy: {test: {}, training: {metric: train_pct}}
    - {<<: *best, method: L3-K2, methods: [L1-K2, L2-K2, L4-K2]}
    - &some
      id: some-cases
      main: true
      text: In some cases a non-convex loss is more accurate than the hinge, which we test on single draws, as the paper does
      gist: a non-convex loss beats the hinge in some cases
      section: 5
      method: L1-K1
      methods: [L2-K1, L3-K1, L4-K1]
      metric: test_pct
      relation: lower
      where: draws
      rivals: some
    - {<<: *some, method: L1-K2, methods: [L2-K2, L3-K2, L4-K2]}
