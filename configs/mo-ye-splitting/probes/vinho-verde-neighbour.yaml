# What the classifier of Mo and Ye's Table 3 comes to at their parameters
version: 1
extends: vinho-verde
name: vinho-verde-neighbour
title: The nearest-neighbour rule on the samples of vinho-verde
methods:
  - {name: L1-K1, params: {gamma: 5, lam: 0.5, rho: 1, tol: 1e-12, n_starts: 20, random_state: null}}
  - {name: nearest-neighbour, estimator: "sklearn.neighbors:KNeighborsClassifier", params: {n_neighbors: 1}}
tables: [{id: 1, metrics: [train_pct, test_pct], rows: [method], spread: [test_pct]}]
notes:
  - >-
    Every row has the same weight, and the kernel is so narrow that the nearest row outweighs the rest. The
    two rules part on a test row so far from all training rows that its kernel values underflow to zero.
paper: {id: mo-ye-splitting, scored: false}
