# Our own study: what the 0/1 and ramp losses buy over the hinge, on thousands of rows.
version: 1
name: losses
title: Three losses with the RBF kernel, and the hinge on landmarks
data: [spambase, phishing, magic, a9a, ijcnn1, cod-rna]
protocol: {kind: holdout, train_rates: [0.5], repeats: 3, seed: 0}
noise: {kinds: [uniform, farthest], rates: [0, 0.1]}
scale: standard
brief: true
tuning: {folds: 3, max_rows: 3000}

methods:
  - {name: hinge, use: svm-rbf, tune: &grid {gamma: [0.005, 0.025, 0.125], C: [0.5, 4, 32, 256]}}
  - {name: ramp, use: rsvm-rbf, tune: *grid}
  - {name: zero-one, use: ksvm01, params: {solver: newton, start: continuation}, tune: *grid}
  - {name: hinge-100, use: svm-rbf, params: {landmarks: 100}, tune: *grid}
  - {name: hinge-300, use: svm-rbf, params: {landmarks: 300}, tune: *grid}
  - {name: hinge-1000, use: svm-rbf, params: {landmarks: 1000}, tuned_as: hinge}

tables:
  - {id: 1, title: Test accuracy, metrics: [test_pct], rows: [dataset, setting], columns: [method], bold: [test_pct]}
  - {id: 2, title: Kernel centres, metrics: [mnsv], rows: [dataset, setting], columns: [method], aside: true}
  - {id: 3, title: Seconds for the final fit, metrics: [cpu_s], rows: [dataset, setting], columns: [method], aside: true}
contrasts:
  - id: 4
    title: Differences of test accuracy, in points
    metric: test_pct
    pairs: [[zero-one, hinge], [ramp, hinge], [hinge-300, zero-one], [hinge-1000, hinge]]
figures:
  - id: size
    kind: size
    metric: test_pct
    title: Test accuracy against the size of the model
    lines: {hinge on landmarks: [hinge-100, hinge-300, hinge-1000]}
statistics: []

profiles:
  paper: {protocol.repeats: 10, tuning.max_rows: 10000}

notes:
  - >-
    The data sets and the grid were chosen before the study ran. Training takes 2,300 to 29,800 rows.
    Test rows are clean, and C and γ are picked by 3-fold cross-validation on up to 3,000 of the noisy rows.
  - >-
    hinge-m is the hinge on m landmarks. On a fold's 2,000 rows, 1,000 landmarks are nearly the exact
    model, so hinge-1000 takes the hinge's pick. The ramp is the hinge capped at 1, by DCA.
