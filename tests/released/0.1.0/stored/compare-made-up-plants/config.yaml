# Written by `l01bench compare`. Edit it, and pass it to `l01bench run`.
version: 1
name: compare-made-up-plants
data:
  path: "../../made-up-plants.csv"
scale: symmetric
protocol:
  kind: holdout
  train_rates: [0.8]
  repeats: 2
  seed: 0
tuning: {folds: 3, max_rows: 1000}
methods:
- name: svm-linear
  tune:
    C: [0.1, 1, 10]
- name: svm-rbf
  tune:
    C: [1, 10, 100]
- name: sqssvm
  tune:
    C: [100, 1000, 10000]
- name: newton
  tune:
    C: [100, 1000, 10000]
- name: ramp
  use: dca
  tune:
    c: [0.1, 1, 10]
- name: splitting
  params: {n_starts: 3, tol: 1.0e-06, rho: 0.05}
  tune:
    lam: [0.001, 0.003, 0.01]
