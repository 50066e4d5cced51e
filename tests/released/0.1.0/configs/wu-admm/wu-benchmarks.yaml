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
  - {name: waveform, positive: [0], repeats: 2}
  - {name: twonorm, repeats: 2}
protocol: {kind: kfold, folds: 5, repeats: 3, seed: 0}
scale: symmetric
tuning: {selection: nested, folds: 3, max_rows: 360}

# Every grid has eight or nine points, all of them in the paper's grid.
methods:
  - {name: svm01, tune: {C: [1, 100, 1e6], sigma: &sigma [0.35355339, 2, 11.313708]}}
  - name: ksvm01
    tune: {C: [1, 10], sigma: [0.35355339, 1.4142136], gamma: &two [0.125, 1]}
    time_limit: 180
    may_time_out: [waveform, twonorm]
  - {name: qssvm01, tune: {C: [10, 1000, 1e6], sigma: *sigma}}
  - {name: svm-linear, tune: &penalty {C: [1e-3, 0.01, 0.1, 1, 10, 100, 1000, 10000]}}
  - {name: svm-rbf, tune: &gaussian {C: [1, 10, 100], gamma: &three [0.03125, 0.25, 2]}}
  - name: svm-poly
    use: sssnal
    params: {kernel: poly, degree: 2, gamma: 1}
    tune: &quadratic {C: [0.1, 1, 10], coef0: &offsets [0.25, 1, 4]}
  - {name: nusvm-linear, tune: {nu: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]}}
  - {name: nusvm-rbf, tune: {nu: &nu [0.1, 0.3, 0.5, 0.7], gamma: *two}}
  - {name: nusvm-poly, tune: {nu: *nu, coef0: [0.5, 2]}}
  - {name: psvm-linear, tune: {C: [0.1, 1, 100], tau: [0.1, 0.5, 0.9]}}
  - {name: psvm-rbf, tune: {C: [1, 10], gamma: *two, tau: [0.1, 0.5]}}
  - {name: psvm-poly, tune: {C: [0.1, 10], coef0: [0.5, 2], tau: [0.1, 0.5]}}
  - {name: lssvm-linear, tune: *penalty}
  - {name: lssvm-rbf, tune: *gaussian}
  - {name: lssvm-poly, tune: *quadratic}
  - {name: rsvm-rbf, tune: {C: [1, 10], gamma: *two, mu: [0.5, 0.9]}}
  - {name: rshsvm-rbf, tune: {C: [1, 10], gamma: *two, kappa: [0.5, 0.9]}}
  - {name: sqssvm, tune: &surface {C: [0.1, 1, 10, 100, 1000, 10000, 1e5, 1e6]}}
  - {name: qsmpm}
  - {name: newton, tune: *surface}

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
    The paper's heart-c has 14 features and 100% accuracy, which suggests that the label was among
    them. Here it has 13.
  - >-
    The paper does not define its kernel parameter p. Here the RBF kernel has γ = 1 / (2p²) and the
    polynomial kernel is (x·z + p)². QSMPM has no parameter to tune.
  - >-
    ADMM almost never converges in its 1,000 steps, so its accuracy is that of wherever it stops.
    Picking among 225 grid points on the scored rows then gains a few points on the small sets:
    wu-selection measures that.
  - CPU time is that of one cold fit, with its feature map or Gram matrix. Tuning is apart.
departures:
  - >-
    Three times 5-fold (twice on waveform and twonorm), not ten times 10-fold. Parameters are
    picked inside each training fold, by 3-fold cross-validation
    on at most 360 rows and from eight or nine grid points; the paper picks from its
    whole grid on the rows that it then scores, which is optimistic.

paper:
  id: wu-admm
  repeats: 10
  not_comparable:
    - {datasets: [heart-c], why: "The paper's heart-c seems to have had its label among the features."}
  claims:
    - {text: QSSVM 0/1 is more accurate than the linear and kernel 0/1 SVMs, method: qssvm01, methods: [svm01, ksvm01], metric: macc, relation: higher}
    - {text: QSSVM 0/1 is more accurate than the hinge SVMs, method: qssvm01, methods: [svm-linear, svm-rbf, svm-poly, sqssvm], metric: macc, relation: higher}
    - {text: QSSVM 0/1 has fewer support vectors than the hinge SVMs, method: qssvm01, methods: [svm-linear, svm-rbf, svm-poly, sqssvm], metric: mnsv, relation: lower}
    - {text: QSSVM 0/1 is faster than the kernel 0/1 SVM, method: qssvm01, methods: [ksvm01], metric: cpu_s, relation: lower}

profiles:
  quick:
    data: [{name: tae, label: native_speaker}, {name: glass, positive: [2]}, bupa]
    protocol: {folds: 2, repeats: 1}
    tuning: {folds: 2, max_rows: 60}
    methods.ksvm01.may_time_out: []
    tables: [{id: II, metrics: [macc], rows: [method], columns: [dataset], beside: [macc], bold: [macc]}]
    figures: []
    paper.not_comparable: []
    departures: ["Three sets, one 2-fold split, and coarse grids tuned on 60 rows."]
  paper:
    protocol: {folds: 10, repeats: 10}
    data.waveform.repeats: null
    data.twonorm.repeats: null
    tuning: {selection: pooled, folds: 10, max_rows: null}
    departures: ["None. Like the paper, this picks parameters on the rows that it then scores, which is optimistic."]
    methods.ksvm01.time_limit: null
    methods.svm01.tune:
      C: &C [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: &p [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]
    methods.ksvm01.tune:
      C: *C
      sigma: *p
      gamma: &g [0.00390625, 0.0078125, 0.015625, 0.03125, 0.0625, 0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]
    methods.qssvm01.tune: {C: *C, sigma: *p}
    methods.svm-linear.tune: {C: *C}
    methods.svm-rbf.tune: {C: *C, gamma: *g}
    methods.svm-poly.tune: {C: *C, coef0: *p}
    methods.nusvm-rbf.tune: {nu: &all-nu [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], gamma: *g}
    methods.nusvm-poly.tune: {nu: *all-nu, coef0: *p}
    methods.psvm-linear.tune: {C: *C}
    methods.psvm-rbf.tune: {C: *C, gamma: *g, tau: &shape [0.1, 0.5, 0.9]}
    methods.psvm-poly.tune: {C: *C, coef0: *p, tau: *shape}
    methods.lssvm-linear.tune: {C: *C}
    methods.lssvm-rbf.tune: {C: *C, gamma: *g}
    methods.lssvm-poly.tune: {C: *C, coef0: *p}
    methods.rsvm-rbf.tune: {C: *C, gamma: *g, mu: *shape}
    methods.rshsvm-rbf.tune: {C: *C, gamma: *g, kappa: *shape}
    methods.sqssvm.tune: {C: *C}
    methods.newton.tune: {C: *C}
