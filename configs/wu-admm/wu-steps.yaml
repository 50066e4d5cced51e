# Wu, Yang and Ye, the CPU times of Table II, as the time to the same accuracy
version: 1
name: wu-steps
title: Accuracy and time as the limit on steps rises
data:
  - caesarian
  - {name: tae, label: native_speaker}
  - {name: glass, positive: [2]}
  - bupa
  - australian
  - pima
  - {name: banknote, repeats: 2}
  - {name: yeast, positive: [CYT], repeats: 2}
  - {name: winequality-red, positive: [6, 7, 8], as: winequality, repeats: 2}
  - {name: wireless, positive: [1], repeats: 2}
  - {name: abalone, label: sex, classes: [F, I], repeats: 2}
protocol: {kind: kfold, folds: 5, repeats: 4, seed: 0}
scale: symmetric
sweep: {max_iter: [1, 10, 100, 1000]}
sweep_names: {max_iter: steps}
tuning: {selection: pooled, folds: 3, max_rows: 600, budget: 24}
brief: true

methods:
  - name: qssvm01
    params: {solver: admm-cg}
    tune:
      C: &C [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: &p [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]
  - name: ksvm01
    tune:
      C: *C
      sigma: *p
      gamma: [0.00390625, 0.0078125, 0.015625, 0.03125, 0.0625, 0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]

tables:
  - {id: S, metrics: [macc, cpu_s], rows: [dataset, setting], columns: [metric, method]}
figures:
  - {id: time, kind: effort, metric: macc, title: "Accuracy against time, at limits of 1 to 1,000 steps"}
statistics: []

notes:
  - >-
    Neither ADMM converges on most of these sets, so a limit on steps sets its time. Here each is tuned and
    fitted at each limit, with 24 points of the paper's grid. The two largest sets are too slow for the kernel method.

paper:
  id: wu-admm
  repeats: 10
  claims:
    - id: kernel-time
      main: true
      text: QSSVM 0/1 is faster than the kernel 0/1 SVM on most sets, which we test as the time to the same accuracy
      gist: QSSVM is faster than the kernel 0/1 SVM
      section: IV-B.1
      method: qssvm01
      methods: [ksvm01]
      metric: cpu_s
      same: macc
      relation: lower
