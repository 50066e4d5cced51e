# Li and Song, Table III. Their other benchmark tables extend this file.
version: 1
name: iris
title: Iris, versicolor against virginica
data: {name: iris, classes: [versicolor, virginica]}
protocol: {kind: holdout, train_rates: [0.2, 0.4, 0.6, 0.8], repeats: 50, seed: 0}
scale: symmetric
tuning: {folds: 3}

methods:
  - {name: newton, tune: {C: [100, 1000, 10000]}}
  - {name: admm, tune: {C: [100, 1000, 10000]}}
  - {name: sqssvm, tune: {C: [100, 1000, 10000]}}
  - {name: svm-poly, tune: {C: [0.1, 1, 10]}}
  - {name: newton-zero, tune: {C: [100, 1000, 10000]}}

tables:
  - id: III
    metrics: [min_pct, max_pct, mean_pct, var, cpu_s, tuning_s, converged_pct]
    beside: [mean_pct]

notes:
  - The two classes are inferred from the paper's 80 test rows at 20%, and from its errors.
  - >-
    The paper gives no parameter values and no scaling. Here features are scaled to [-1, 1], splits
    keep the class shares, and each method picks C from three values by 3-fold cross-validation on
    the training rows. The polynomial kernel is (1 + x·z)², the same family of boundaries as the
    surfaces. newton starts from a continuation; newton-zero and admm start from zero, as printed,
    with the prox threshold at 2.

paper:
  id: li-song-newton
  repeats: 50
  claims:
    - {text: Newton is more accurate than ADMM, method: newton, methods: [admm], metric: mean_pct, relation: higher}
    - {text: Newton is faster than ADMM, method: newton, methods: [admm], metric: cpu_s, relation: lower}
    - text: Newton is more accurate than SQSSVM and the polynomial SVM
      method: newton
      methods: [sqssvm, svm-poly]
      metric: mean_pct
      relation: higher
