# Our own setting for the data of Mo and Ye's Table 3, in which the losses can differ
version: 1
extends: mo-ye-losses
name: vinho-verde-margins
title: Vinho verde with standardised features and a small λ
data: {name: vinho-verde, unique: true}
protocol: {kind: sample, sizes: [[400, 718]], repeats: 20, seed: 0}
scale: standard
methods.*.params: {gamma: 0.1, lam: 0.001, rho: 0.01, tol: 1e-6, start: zero}
tables: [{id: 1, metrics: [converged_pct, train_pct, test_pct], rows: [method], spread: [train_pct, test_pct]}]
contrasts:
  - id: 2
    title: Test accuracy less the hinge's, in points
    metric: test_pct
    pairs: [[L2-K1, L1-K1], [L3-K1, L1-K1], [L4-K1, L1-K1], [L2-K2, L1-K2], [L3-K2, L1-K2], [L4-K2, L1-K2]]
notes:
  - >-
    These settings are not the paper's, and decide none of its claims. λ is small enough for margins to
    reach 1, and the kernels are wide enough for a row to be outvoted by its neighbours. The start is
    zero, since from the paper's random ones the ramp can stay where it is flat.
paper: {id: mo-ye-splitting, scored: false}
