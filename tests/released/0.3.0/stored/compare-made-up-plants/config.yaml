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
tuning: {folds: 3, max_rows: 1000, metric: mean_pct}
rank_by: mean_pct
time_limit: 20
methods:
- name: svm-linear
  about: "SVM with a flat boundary"
  tune:
    C: [0.1, 1, 10]
  may_time_out:
  - "made-up-plants.csv"
- name: svm-rbf
  about: "SVM with a freely curved boundary"
  tune:
    gamma: [auto, scale]
    C: [1, 10, 100]
  may_time_out:
  - "made-up-plants.csv"
- name: sqssvm
  about: "SVM with a quadratic boundary"
  tune:
    C: [100, 1000, 10000]
  may_time_out:
  - "made-up-plants.csv"
- name: newton
  about: "SVM with a quadratic boundary, counting each mistake the same"
  tune:
    C: [100, 1000, 10000]
  may_time_out:
  - "made-up-plants.csv"
- name: ramp
  about: "SVM with a flat boundary, capping what an outlier costs"
  use: dca
  tune:
    c: [0.1, 1, 10]
  may_time_out:
  - "made-up-plants.csv"
- name: splitting
  about: "SVM with a freely curved boundary, easing what an outlier costs"
  params: {start: zero, tol: 0.001, max_iter: 1000, rho: 0.05}
  tune:
    lam: [0.0001, 0.001, 0.01]
  may_time_out:
  - "made-up-plants.csv"
- name: logistic
  about: "logistic regression"
  tune:
    C: [0.1, 1, 10, 100]
  may_time_out:
  - "made-up-plants.csv"
- name: boosting
  about: "gradient-boosted trees"
  params: {min_samples_leaf: 3}
  tune:
    max_leaf_nodes: [4, 31]
  may_time_out:
  - "made-up-plants.csv"
- name: majority
  about: "always answers the largest class"
  may_time_out:
  - "made-up-plants.csv"
notes: []
