# Wu, Yang and Ye, Figure 8
version: 1
name: wu-parameters
title: Accuracy of QSSVM 0/1 against C and σ
data:
  - {name: wireless, positive: [1]}
  - australian
  - banknote
  - {name: winequality-red, positive: [6, 7, 8], as: winequality}
protocol: {kind: kfold, folds: 5, repeats: 4, seed: 0}
sweep:
  C: [1e-7, 1e-3, 0.1, 1, 10, 1000, 1e5, 1e7]
  sigma: [0.088, 0.25, 0.71, 2, 5.7, 11.3]
methods: [{name: qssvm01, params: {solver: admm-cg}}]
brief: true

tables:
  - {id: F8, metrics: [macc], rows: [setting], columns: [dataset]}
figures:
  - {id: 8, kind: grid, metric: macc, title: mACC of QSSVM 0/1}
statistics: []

notes:
  - >-
    The paper gives no start. From ours, zero, the working set is empty where σ is above 2C, and ADMM
    stops at once on a constant, which can be the smaller class. The paper states its grid, and the claims
    are judged on all of its range.

paper:
  id: wu-admm
  setup:
    protocol: {kind: kfold, folds: 10, repeats: 10}
    values:
      C: &C [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: &sigma [0.088, 0.125, 0.177, 0.25, 0.354, 0.5, 0.707, 1, 1.41, 2, 2.83, 4, 5.66, 8, 11.3]
  claims:
    - &claim
      id: steadiness
      text: The accuracy of QSSVM 0/1 is less sensitive to C than to σ
      gist: C matters less than σ
      section: IV-C
      method: qssvm01
      metric: macc
      relation: steadier
      parameters: [C, sigma]
    - <<: *claim
      id: rising
      text: At a fixed C, the accuracy of QSSVM 0/1 tends to rise with σ
      gist: accuracy rises with σ
      relation: rising
      parameters: [sigma]

profiles:
  quick: {sweep: {C: [1, 100], sigma: [0.25, 2]}, protocol.folds: 2, protocol.repeats: 1}
  paper:
    protocol: {folds: 10, repeats: 10}
    sweep: {C: *C, sigma: *sigma}
