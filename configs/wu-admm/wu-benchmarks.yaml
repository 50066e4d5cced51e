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
  - australian
  - pima
  - banknote
  - {name: yeast, positive: [CYT]}
  - {name: winequality-red, positive: [6, 7, 8], as: winequality}
  - {name: wireless, positive: [1]}
  - {name: abalone, label: sex, classes: [F, I]}
  - {name: waveform, positive: [0]}
  - twonorm
protocol: {kind: kfold, folds: 10, repeats: 10, seed: 0}
scale: symmetric
tuning: {selection: pooled, folds: 10}
brief: true
caps:
  - {datasets: &large [banknote, yeast, winequality, wireless, abalone, waveform, twonorm], repeats: 3}
  - {datasets: &largest [waveform, twonorm], folds: 3, max_rows: 1000, budget: 45}
  - datasets: *large
    methods: [
      ksvm01, svm01-public, ksvm01-public, svm-linear, svm-rbf, svm-poly, nusvm-linear, nusvm-rbf, nusvm-poly,
      psvm-linear, psvm-rbf, psvm-poly, lssvm-linear, lssvm-rbf, lssvm-poly, rsvm-rbf, rshsvm-rbf, sqssvm, newton]
    folds: 3
    max_rows: 1000
    budget: 45
  - {methods: [ksvm01, svm01-public, ksvm01-public], budget: 45}
  - {methods: [ksvm01, ksvm01-public], datasets: *large, repeats: 2, budget: 24}
  - {methods: [ksvm01, ksvm01-public], datasets: *largest, repeats: 0}
  - {methods: [psvm-rbf, psvm-poly, rsvm-rbf, rshsvm-rbf], datasets: *largest, repeats: 2}
  - {methods: [psvm-rbf, psvm-poly, lssvm-rbf, lssvm-poly, rshsvm-rbf], datasets: [twonorm], repeats: 0}
  - {methods: [newton], repeats: 3}
  - {methods: &on-libsvm [libsvm-linear, libsvm-rbf, libsvm-poly, sqssvm-libsvm], repeats: 1}

# The grids are the paper's.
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
  - {name: qssvm01, params: {solver: admm-cg}, tune: {C: *C, sigma: *p}}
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
  - {name: newton, aside: true, tune: {C: *C}}
  - name: svm01-public
    aside: true
    use: svm01
    published_as: svm01
    params: &public {adaptive: true, keep_working_set: true}
    tune: {C: *C, sigma: *p}
  - name: ksvm01-public
    aside: true
    use: ksvm01
    published_as: ksvm01
    params: {<<: *public, max_iter: 100}
    tune: {C: *C, sigma: *p, gamma: *g}
  - &libsvm
    name: libsvm-linear
    aside: true
    use: libsvm
    params: {kernel: linear}
    tuned_as: svm-linear
    time_limit: 5
    may_time_out: [
      caesarian, tae, glass, heart-c, bupa, australian, pima, banknote, yeast, winequality, wireless, abalone,
      waveform, twonorm]
  - {<<: *libsvm, name: libsvm-rbf, params: {}, tuned_as: svm-rbf}
  - {<<: *libsvm, name: libsvm-poly, use: svm-poly, params: {}, tuned_as: svm-poly}
  - {<<: *libsvm, name: sqssvm-libsvm, use: sqssvm-libsvm, params: {}, tuned_as: sqssvm}

tables:
  - {id: I, title: The data sets, metrics: [rows, features, smallest_class], rows: [dataset], aside: true}
  - id: II
    title: The methods with the 0/1 loss
    methods: [svm01, svm01-public, ksvm01, ksvm01-public, qssvm01, newton]
    metrics: [macc, mnsv, support_pct, cpu_s, converged_pct, constant_pct]
    aside: [mnsv, converged_pct, constant_pct]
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
    datasets: *large
  - &support
    id: V
    title: Support vectors on the seven small sets
    datasets: *small
    methods: *others
    rows: [metric, method]
    columns: [dataset]
    metrics: [mnsv, support_pct]
    aside: [mnsv]
    beside: [support_pct]
    spread: [mnsv]
    bold: [mnsv, support_pct]
  - {<<: *support, id: VI, title: Support vectors on the seven large sets, datasets: *large}
  - {id: T, title: CPU seconds of a fit, metrics: [cpu_s], rows: [method], columns: [dataset], bold: [cpu_s], aside: true}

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
    the cross-validation that scores them. Here they are picked once on all the rows, which is the
    plain reading and makes every score optimistic. wu-selection nests it.
  - >-
    The paper gives no start, and every ADMM row starts from zero. A fit that reaches the paper's
    1,000 steps is scored where it stops. newton is our own row, from the continuation start.
  - >-
    An ADMM that does not converge stops at a good or a bad iterate by chance, so its best grid points
    are scored on two more draws of the folds before one is picked. The point that is best on a sample of the rows can be poor on
    all of them: on yeast, tuning qssvm01 on 1,000 rows with 45 points cost it 6 points. So svm01 and
    qssvm01 keep the whole grid and all rows up to abalone. Their rivals get less, which favours the paper.
  - >-
    CPU time is that of one cold fit, with its feature map or Gram matrix. Tuning is apart. The paper
    does not name its solvers for the other models; here they are LIBSVM for ν-SVM, and else our own.
    The four rows named for LIBSVM solve the same problems with it, and stand for those models in the
    claim of speed. That claim leaves out the pinball and ramp SVMs, which LIBSVM cannot solve.
    With the large C that tuning picks, libsvm-linear can take seconds on a small set and stop at its
    limit of steps, which favours the paper.
  - >-
    The paper's own test, in IV-D, finds no significant difference in mNSV between the three 0/1 SVMs.
  - >-
    Some rows are equal to the last digit because they are one classifier. On tae, where half the test
    rows repeat a training row, three RBF methods pick γ = 64, which recalls those rows. On australian,
    0.8551 is what its eighth feature scores alone.
  - >-
    On tae and yeast the linear ν-SVM has w = 0 at every feasible ν, and so answers the larger class.
  - >-
    The two rows that end in -public follow the public code of those methods in three things: σ adapts,
    the working set is kept from emptying, and the kernel method stops at 100 steps.

paper:
  id: wu-admm
  repeats: 10
  own: [qssvm01]
  setup:
    protocol: {kind: kfold, folds: 10, repeats: 10}
    scale: symmetric
    tuning_folds: 10
    values: {C: *C, sigma: *p, gamma: *g, coef0: *p, nu: *nu, tau: *shape, mu: *shape, kappa: *shape}
  reading: {selection: pooled}
  not_comparable:
    - {datasets: [heart-c], why: "The paper's heart-c has 14 features, and the public file 13."}
  claims:
    - &claim
      id: accuracy-01
      text: QSSVM 0/1 is more accurate than the linear and kernel 0/1 SVMs on most sets
      gist: QSSVM is more accurate than the other 0/1 SVMs
      section: IV-B.1
      method: qssvm01
      methods: [svm01, ksvm01]
      metric: macc
      relation: higher
      readings:
        the rivals' form: {Algorithm 1: {}, public: {methods: [svm01-public, ksvm01-public]}}
    - <<: *claim
      id: support-01
      text: QSSVM 0/1 has fewer support vectors than the linear and kernel 0/1 SVMs on most sets
      gist: QSSVM is sparser than the other 0/1 SVMs
      metric: mnsv
      relation: lower
    - &most
      <<: *claim
      id: accuracy
      main: true
      text: QSSVM 0/1 is more accurate than most of the 16 other methods
      gist: QSSVM is more accurate than most methods
      section: IV-B.2 and V
      methods: [
        svm-linear, svm-rbf, svm-poly, nusvm-linear, nusvm-rbf, nusvm-poly, psvm-linear, psvm-rbf, psvm-poly,
        lssvm-linear, lssvm-rbf, lssvm-poly, rsvm-rbf, rshsvm-rbf, sqssvm, qsmpm]
      rivals: most
      readings: {}
    - <<: *most
      id: model-support
      text: The model, solved by our continuation, has fewer support vectors than most of the other methods
      gist: the solved model is sparse
      method: newton
      published_as: qssvm01
      metric: mnsv
      relation: lower
    - <<: *most
      id: admm-support
      text: The fit that the paper's ADMM returns has fewer support vectors than most of the other methods
      gist: its ADMM's fit is sparse
      metric: mnsv
      relation: lower
    - id: convergence
      main: true
      text: The paper's ADMM solves the model, which we test as half of its fits converging within its 1,000 steps
      gist: its ADMM solves the model
      section: III-B
      method: qssvm01
      metric: converged_pct
      relation: higher
      bound: 50
    - <<: *most
      id: time
      main: false
      text: At the paper's limit of 1,000 steps, QSSVM 0/1 takes less time over all sets than most of the other methods
      gist: QSSVM is faster than most methods
      methods: [
        libsvm-linear, libsvm-rbf, libsvm-poly, nusvm-linear, nusvm-rbf, nusvm-poly, lssvm-linear, lssvm-rbf,
        lssvm-poly, rshsvm-rbf, sqssvm-libsvm, qsmpm, svm01, ksvm01]
      metric: cpu_s
      relation: lower
      where: mean

profiles:
  quick:
    data: [{name: tae, label: native_speaker}, {name: glass, positive: [2]}, bupa]
    protocol: {folds: 2, repeats: 1}
    tuning: {folds: 2, max_rows: 60, budget: 6}
    caps: []
    methods.*.may_time_out: [tae, glass, bupa]
    tables: [{id: II, metrics: [macc], rows: [method], columns: [dataset], beside: [macc], bold: [macc]}]
    figures: []
    paper.not_comparable: []
  paper: {caps: []}
