# Mo and Ye, Table 3
version: 1
extends: mo-ye-losses
name: vinho-verde
title: Vinho verde, red against white
data: {name: vinho-verde, unique: true}
protocol: {kind: sample, sizes: [[2000, 718]], repeats: 12, seed: 0}
methods.*.params: {gamma: 5, lam: 0.5, rho: 1}
tables.0.id: 3
notes:
  - >-
    Inferred: red against white with duplicates removed, which leaves the paper's 1,000 + 359 red
    rows, and features unscaled. The paper reports one sample; here each repeat is a fresh one.
  - >-
    The four losses score exactly alike. With λ = 0.5 and 2,000 rows, every training margin lies between
    0 and 0.01, where each loss is all but a straight line. Every row then gets the same weight, and
    each model is a multiple of the sum of the labels' kernels. vinho-verde-margins lets them differ.
paper.setup: {protocol: {kind: sample, sizes: [[2000, 718]]}, values: {gamma: 5, lam: 0.5, rho: 1}}
paper.claims:
  - &best
    id: piecewise
    text: On vinho verde the piecewise linear loss L2 is more accurate than the other three
    gist: the piecewise linear loss is best on vinho verde
    section: 5.2
    method: L2-K1
    methods: [L1-K1, L3-K1, L4-K1]
    metric: test_pct
    relation: higher
    readings:
      which accuracy: {test: {}, training: {metric: train_pct}}
  - {<<: *best, method: L2-K2, methods: [L1-K2, L3-K2, L4-K2]}
profiles:
  quick: {protocol: {sizes: [[400, 200]], repeats: 2}}
