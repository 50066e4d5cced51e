# Li and Song, V-B (b) and (c), as the time to the same accuracy
version: 1
name: li-song-steps
title: Accuracy and time as the limit on steps rises
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {name: wine, classes: [1, 3]}
  - {name: pima, as: diabetes}
  - {name: balance, classes: [L, R]}
  - {name: shoppers, repeats: 5}
  - {name: skin, repeats: 5}
  - {name: htru2, repeats: 5}
protocol: {kind: holdout, train_rates: [0.4], repeats: 20, seed: 0}
scale: symmetric
sweep: {max_iter: [1, 3, 10, 30, 100, 300, 1000]}
sweep_names: {max_iter: steps}
tuning: {folds: 3, max_rows: 5000}
refit_seconds: 0.01
brief: true
caps:
  - {datasets: [shoppers], max_rows: 1000}
  - {datasets: [htru2], max_rows: 3000}
  - methods: [sqssvm, svm-poly]
    settings: [rate=0.4;steps=3, rate=0.4;steps=10, rate=0.4;steps=30, rate=0.4;steps=100, rate=0.4;steps=300, rate=0.4;steps=1000]
    repeats: 0

methods:
  - {name: newton-hinge, published_as: newton, tune: &surface {C: [10, 100, 1000, 1e4, 1e5, 1e6]}}
  - {name: newton-zero, aside: true, published_as: newton, params: {tau: 0.99}, tune: {C: [100, 1e4, 1e6], alpha: [1, 10]}}
  - {name: admm, params: {solver: admm-cg}, tune: {C: [100, 1e7], sigma: [0.088388348, 1, 11.313708]}}
  - {name: sqssvm, ignores: [max_iter], tune: *surface}
  - {name: svm-poly, ignores: [max_iter], tune: {C: [0.01, 0.05, 0.25, 1, 5, 25]}}

tables:
  - {id: S, methods: [newton-hinge, newton-zero, admm], metrics: [mean_pct, cpu_s], rows: [dataset, setting], columns: [metric, method]}
  - {id: H, title: The hinge models, methods: [sqssvm, svm-poly], settings: [rate=0.4;steps=1], metrics: [mean_pct, cpu_s], rows: [dataset], columns: [metric, method]}
figures:
  - {id: time, kind: effort, metric: mean_pct, title: "Test accuracy against time, at limits of 1 to 1,000 steps"}
statistics: []

notes:
  - >-
    Newton and ADMM seldom converge on classes that overlap, so a limit on steps sets their times. Here
    each is tuned and fitted at each limit, on the grids of the paper's tables. sqssvm and svm-poly
    converge, and have one point each. newton-hinge begins by solving sqssvm, on the same solver.

paper:
  id: li-song-newton
  repeats: 50
  claims:
    - &claim
      id: time
      main: true
      text: Newton takes less time than ADMM in most cases, which we test as the time to the same accuracy
      gist: Newton is faster than ADMM
      section: V-B (b)
      method: newton-hinge
      methods: [admm]
      metric: cpu_s
      same: mean_pct
      relation: lower
      readings:
        Newton's form: {hinge start: {}, zero start: {method: newton-zero}}
    - <<: *claim
      id: large-time
      text: On the large sets Newton is faster than each other method, which we test as the time to the same accuracy
      gist: Newton is the fastest on large sets
      section: V-B (c)
      methods: [admm, sqssvm, svm-poly]
      least_rows: 10000
