# Li and Song, V-B (a), with an α that Theorem 4.1 allows
version: 1
name: li-song-small-alpha
title: Newton from the hinge start, with α inside its theorem
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {name: wine, classes: [1, 3]}
  - {name: pima, as: diabetes}
  - {name: balance, classes: [L, R]}
  - {name: shoppers, repeats: 3}
  - {name: skin, repeats: 3}
  - {name: htru2, repeats: 3}
protocol: {kind: holdout, train_rates: [0.4], repeats: 30, seed: 0}
scale: symmetric
tuning: {folds: 3, max_rows: 5000}
caps: [{datasets: [shoppers], max_rows: 1000}, {datasets: [htru2], max_rows: 3000}]
brief: true

methods:
  - name: newton-small-alpha
    estimator: "l01bench.estimators.near_minimiser:NearMinimiserSVC"
    tune: &surface {C: [10, 100, 1000, 1e4, 1e5, 1e6]}
  - {name: admm, params: {solver: admm-cg}, tune: {C: [100, 1e7], sigma: [0.088388348, 1, 11.313708]}}
  - {name: sqssvm, tune: *surface}
  - {name: svm-poly, tune: {C: [0.01, 0.05, 0.25, 1, 5, 25]}}

tables:
  - {id: 1, metrics: [mean_pct, converged_pct, constant_pct], rows: [dataset, method]}
statistics: []

notes:
  - >-
    α is half of the bound α* at the minimiser that our continuation finds. The theorem also needs a start
    close to that minimiser, which li-song-basin gives it and the hinge solution need not.

paper:
  id: li-song-newton
  scored: false
  reading: {Newton's form: α inside its theorem}
  claims:
    - text: Newton is more accurate than each other method on most benchmark sets
      gist: Newton is the most accurate
      method: newton-small-alpha
      methods: [admm, sqssvm, svm-poly]
      metric: mean_pct
      relation: higher
