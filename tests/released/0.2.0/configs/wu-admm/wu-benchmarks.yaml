# Wu, Yang and Ye, Tables I to VI and Figures 7, 9 and 10
version: 1
name: wu-benchmarks
title: Nineteen methods, and Newton, on fourteen data sets
data:
  - caesarian
  - {name: tae, label: native_speaker}
  - {name: glass, positive: [2]}
  - {name: heart-c, positive: [1, 2, 3, 4]}
  - bupa
  - {name: australian, repeats: 1}
  - {name: pima, repeats: 1}
  - {name: banknote, repeats: 1}
  - {name: yeast, positive: [CYT], repeats: 1}
  - {name: winequality-red, positive: [6, 7, 8], as: winequality, repeats: 1}
  - {name: wireless, positive: [1], repeats: 1}
  - {name: abalone, label: sex, classes: [F, I], repeats: 1}
  - {name: waveform, positive: [0], repeats: 1}
  - {name: twonorm, repeats: 1}
protocol: {kind: kfold, folds: 5, repeats: 3, seed: 0}
scale: symmetric
tuning: {selection: nested, folds: 3, max_rows: 360, budget: 15}

# The grids are the paper's. The budget gives every method the same number of their points.
methods:
  - name: svm01
    tune:
      C: &C [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: &p [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]
  - name: ksvm01
    tune:
      C: *C
      sigma: *p
      gamma: &g [0.00390625, 0.0078125, 0.015625, 0.03125, 0.0625, 0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]
    time_limit: 180
    may_time_out: [abalone, waveform, twonorm]
  - {name: qssvm01, tune: {C: *C, sigma: *p}}
  - {name: svm-linear, tune: {C: *C}}
  - {name: svm-rbf, tune: {C: *C, gamma: *g}}
  - {name: svm-poly, use: sssnal, params: {kernel: poly, degree: 2, gamma: 1}, tune: {C: *C, coef0: *p}}
  - {name: nusvm-linear, tune: {nu: &nu [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]}}
  - {name: nusvm-rbf, tune: {nu: *nu, gamma: *g}}
  - {name: nusvm-poly, tune: {nu: *nu, coef0: *p}}
  - {name: psvm-linear, tune: {C: *C, tau: &shape [0.1, 0.5, 0.9]}}
  - {name: psvm-rbf, tune: {C: *C, gamma: *g, tau: *shape}}
  - {name: psvm-poly, tune: {C: *C, coef0: *p, tau: *shape}}
  - {name: lssvm-linear, tune: {C: *C}}
  - {name: lssvm-rbf, tune: {C: *C, gamma: *g}}
  - {name: lssvm-poly, tune: {C: *C, coef0: *p}}
  - {name: rsvm-rbf, tune: {C: *C, gamma: *g, mu: *shape}}
  - {name: rshsvm-rbf, tune: {C: *C, gamma: *g, kappa: *shape}}
  - {name: sqssvm, tune: {C: *C}}
  - {name: qsmpm}
  - {name: newton, tune: {C: *C}}

tables:
  - {id: I, title: The data sets, metrics: [rows, features, smallest_class], rows: [dataset]}
  - id: II
    title: The methods with the 0/1 loss
    methods: &zero-one [svm01, ksvm01, qssvm01, newton]
    metrics: [macc, mnsv, support_pct, cpu_s, converged_pct]
    rows: [dataset, method]
    beside: [macc, support_pct, cpu_s]
    spread: [macc, mnsv]
    bold: [macc, mnsv, cpu_s]
    within_spread: [qssvm01]
  - &accuracy
    id: III
    title: mACC on the seven small sets
    datasets: &small [caesarian, tae, glass, heart-c, bupa, australian, pima]
    methods: &others [
      svm-linear, svm-rbf, svm-poly, nusvm-linear, nusvm-rbf, nusvm-poly, psvm-linear, psvm-rbf, psvm-poly,
      lssvm-linear, lssvm-rbf, lssvm-poly, rsvm-rbf, rshsvm-rbf, sqssvm, qsmpm, qssvm01, newton]
    rows: [method]
    columns: [dataset]
    metrics: [macc]
    beside: [macc]
    spread: [macc]
    bold: [macc]
  - <<: *accuracy
    id: IV
    title: mACC on the seven large sets
    datasets: &large [banknote, yeast, winequality, wireless, abalone, waveform, twonorm]
  - &support
    id: V
    title: Support vectors on the seven small sets
    datasets: *small
    methods: *others
    rows: [metric, method]
    columns: [dataset]
    metrics: [mnsv, support_pct]
    beside: [support_pct]
    spread: [mnsv]
    bold: [mnsv, support_pct]
  - {<<: *support, id: VI, title: Support vectors on the seven large sets, datasets: *large}

figures:
  - {id: 7, kind: means, metric: cpu_s, title: Mean CPU time of a fit, groups: {small: *small, large: *large}}
statistics:
  - {id: 9a, metric: macc, methods: [svm01, ksvm01, qssvm01]}
  - {id: 9b, metric: mnsv, methods: [svm01, ksvm01, qssvm01]}
  - {id: 10a, metric: macc, methods: *others}
  - {id: 10b, metric: mnsv, methods: *others}

notes:
  - >-
    The tasks are inferred from the majority rates in the paper's tables. tae: native speaker or not.
    glass: type 2. yeast: CYT. winequality: red, quality 6 or more. abalone: female against infant.
    waveform: class 0. For wireless, room 1 is chosen.
  - >-
    The paper's heart-c has 14 features, and most of its methods score 100% on it. The public file
    has 13 features and the label.
  - >-
    The paper does not define its kernel parameter p. Here the RBF kernel has γ = 1 / (2p²) and the
    polynomial kernel is (x·z + p)². QSMPM has no parameter to tune.
  - >-
    The paper picks parameters by cross-validation, and does not say whether that is nested inside
    the cross-validation that scores them. Here it is nested. wu-selection takes the other reading.
  - >-
    The paper gives no start, and every ADMM row starts from zero. A fit that reaches the paper's
    1,000 steps is scored where it stops. newton is our own row, from the continuation start.
  - >-
    CPU time is that of one cold fit, with its feature map or Gram matrix. Tuning is apart. The paper
    does not name its solvers for the other models; here they are LIBSVM for ν-SVM, and else our own.
departures:
  - >-
    5-fold cross-validation, three times on the five smallest sets and once on the others, not ten
    times 10-fold. Each method tries 15 points of the paper's grid, spread over its whole range and
    then refined, by 3-fold cross-validation on at most 360 training rows.

paper:
  id: wu-admm
  repeats: 10
  reading: {selection: nested}
  not_comparable:
    - {datasets: [heart-c], why: "The paper's heart-c has 14 features, and the public file 13."}
  claims:
    - &claim
      text: QSSVM 0/1 is more accurate than the linear and kernel 0/1 SVMs on most sets
      gist: QSSVM is more accurate than the other 0/1 SVMs
      section: IV-B.1
      method: qssvm01
      methods: [svm01, ksvm01]
      metric: macc
      relation: higher
    - <<: *claim
      text: QSSVM 0/1 has fewer support vectors than the linear and kernel 0/1 SVMs on most sets
      gist: QSSVM is sparser than the other 0/1 SVMs
      metric: mnsv
      relation: lower
    - <<: *claim
      text: QSSVM 0/1 is faster than the kernel 0/1 SVM on most sets
      gist: QSSVM is faster than the kernel 0/1 SVM
      methods: [ksvm01]
      metric: cpu_s
      relation: lower
    - &most
      <<: *claim
      text: QSSVM 0/1 is more accurate than most of the 16 other methods
      gist: QSSVM is more accurate than most methods
      section: IV-B.2 and V
      methods: [
        svm-linear, svm-rbf, svm-poly, nusvm-linear, nusvm-rbf, nusvm-poly, psvm-linear, psvm-rbf, psvm-poly,
        lssvm-linear, lssvm-rbf, lssvm-poly, rsvm-rbf, rshsvm-rbf, sqssvm, qsmpm]
      rivals: most
    - <<: *most
      text: QSSVM 0/1 has fewer support vectors than most of the other methods
      gist: QSSVM is sparser than most methods
      metric: mnsv
      relation: lower
    - <<: *most
      text: Over all sets, the mean CPU time of QSSVM 0/1 is below that of most of the other methods
      gist: QSSVM is faster than most methods
      metric: cpu_s
      relation: lower
      where: mean

profiles:
  quick:
    data: [{name: tae, label: native_speaker}, {name: glass, positive: [2]}, bupa]
    protocol: {folds: 2, repeats: 1}
    tuning: {folds: 2, max_rows: 60, budget: 6}
    methods.ksvm01.may_time_out: []
    tables: [{id: II, metrics: [macc], rows: [method], columns: [dataset], beside: [macc], bold: [macc]}]
    figures: []
    paper.not_comparable: []
    departures: ["Three sets, one 2-fold split, and six grid points tried on 60 rows."]
  paper:
    protocol: {folds: 10, repeats: 10}
    data.*.repeats: null
    tuning: {folds: 10, max_rows: null, budget: null}
    methods.ksvm01.time_limit: null
    departures: []
