# The heart-c column of Wu, Yang and Ye's Tables II and III, with the label among the features
version: 1
extends: wu-benchmarks
name: wu-heart
title: heart-c with its 14th column, the diagnosis, among the features
data: [{name: heart-c, positive: [1, 2, 3, 4], leak_label: true}]
protocol: {kind: kfold, folds: 10, repeats: 1, seed: 0}
tuning: {selection: pooled, folds: 3, budget: 100}
caps: [{methods: [newton, svm01-public, ksvm01-public, libsvm-linear, libsvm-rbf, libsvm-poly, sqssvm-libsvm], repeats: 0}]
tables:
  - {id: II, methods: [svm01, ksvm01, qssvm01], metrics: [macc], rows: [method], beside: [macc]}
  - id: III
    methods: [
      svm-linear, svm-rbf, svm-poly, nusvm-linear, nusvm-rbf, nusvm-poly, psvm-linear, psvm-rbf, psvm-poly,
      lssvm-linear, lssvm-rbf, lssvm-poly, rsvm-rbf, rshsvm-rbf, sqssvm, qsmpm]
    metrics: [macc]
    rows: [method]
    beside: [macc]
figures: []
statistics: []
notes:
  - >-
    The paper lists 14 features for heart-c, and the public file has 13 and the diagnosis. This shows a
    setting that reproduces its figures, and not what the authors did.
profiles: {}
paper:
  id: wu-admm
  scored: false
  explains: [{datasets: [heart-c], cause: "Putting the diagnosis among the features reproduces the figure"}]
