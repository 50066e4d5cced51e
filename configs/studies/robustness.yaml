# Our own study: each non-convex loss against the hinge in the same space, under label noise.
version: 1
name: robustness
title: Test accuracy after training on 150 rows with some labels flipped
data:
  - {name: balance, classes: [L, R]}
  - banknote
  - {name: pima, as: diabetes}
  - bupa
  - australian
  - breast-cancer
  - fourclass
  - heart
protocol: {kind: sample, sizes: [[150, 90]], repeats: 20, seed: 0}
noise: {kinds: [uniform, one-class, farthest], rates: [0, 0.1, 0.2]}
scale: symmetric
brief: true
tuning: {folds: 3}

# Every grid has four points, and the methods of one space share theirs.
methods:
  - {name: linear-hinge, use: svm-linear, tune: &C {C: [0.1, 1, 10, 100]}}
  - {name: linear-01, use: svm01, params: {solver: newton, start: continuation}, tune: *C}
  - {name: linear-ramp, use: rsvm-rbf, params: {kernel: linear}, tune: *C}
  - {name: surface-hinge, use: sqssvm, tune: &surface {C: [10, 100, 1000, 1e4]}}
  - {name: surface-01, use: newton, tune: *surface}
  - {name: rbf-hinge, use: svm-rbf, tune: *C}
  - {name: rbf-01, use: ksvm01, params: {solver: newton, start: continuation}, tune: *C}
  - {name: rbf-ramp, use: rsvm-rbf, tune: *C}
  - {name: rbf-robust, use: rshsvm-rbf, tune: *C}

tables:
  - {id: 1, metrics: [test_pct], rows: [dataset, setting], columns: [method], bold: [test_pct], aside: true}
contrasts:
  - id: 2
    title: Test accuracy less the hinge's, in points
    metric: test_pct
    pairs:
      - [linear-01, linear-hinge]
      - [linear-ramp, linear-hinge]
      - [surface-01, surface-hinge]
      - [rbf-01, rbf-hinge]
      - [rbf-ramp, rbf-hinge]
      - [rbf-robust, rbf-hinge]
statistics: []

profiles:
  paper: {protocol.repeats: 100}

notes:
  - >-
    The data sets were chosen before any result was seen: two classes, at least 120 rows of each, and
    at most 14 features. Samples have equal classes. Test rows are clean, and C is picked by 3-fold
    cross-validation on the noisy labels. The RBF kernel has γ = "scale".
  - >-
    The 0/1 rows use Newton from the continuation start. The ramp is the hinge capped at 1, by DCA.
    rbf-robust is the robust squared hinge.
