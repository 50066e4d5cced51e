# Wu, Yang and Ye, Figures 3 to 6
version: 1
name: wu-artificial
title: Four artificial sets of 300 points
data:
  - {generate: line, rows: 300}
  - {generate: parabola, rows: 300}
  - {generate: circle, rows: 300}
  - {generate: hyperbola, rows: 300}
protocol: {kind: whole, repeats: 100, seed: 0}
scale: none
brief: true
tuning: {budget: 30}
caps: [{methods: [svm01, ksvm01, qssvm01, newton], repeats: 8}]

methods:
  - name: svm01
    tune:
      C: &C [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7]
      sigma: &p [0.088388348, 0.125, 0.1767767, 0.25, 0.35355339, 0.5, 0.70710678, 1, 1.4142136, 2, 2.8284271, 4, 5.6568542, 8, 11.313708]
  - name: ksvm01
    tune:
      C: *C
      sigma: *p
      gamma: [0.00390625, 0.0078125, 0.015625, 0.03125, 0.0625, 0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64]
  - {name: sqssvm, tune: {C: *C}}
  - {name: qssvm01, params: {solver: admm-cg}, tune: {C: *C, sigma: *p}}
  - {name: qssvm01-large-sigma, aside: true, use: qssvm01, params: {solver: admm-cg, sigma: 11.313708}, tune: {C: *C}}
  - {name: newton, aside: true, tune: {C: *C}}

tables:
  - {id: F3-6, metrics: [train_pct, mnsv, converged_pct], bold: [train_pct]}
figures:
  - {id: 3, kind: surfaces, title: Example 1, datasets: [line]}
  - {id: 4, kind: surfaces, title: Example 2, datasets: [parabola]}
  - {id: 5, kind: surfaces, title: Example 3, datasets: [circle]}
  - {id: 6, kind: surfaces, title: Example 4, datasets: [hyperbola]}
statistics: []

notes:
  - >-
    The paper's points are not published. These are drawn uniformly on each side of a boundary with
    a gap, afresh for each repeat, and the figures show the first draw. Each method picks from the
    paper's grid by cross-validation.
  - >-
    Many grid points classify these sets perfectly, and the paper does not say which it takes.
    wu-artificial takes the middle one, and wu-ties the first, which has the smallest C.
    qssvm01-large-sigma follows the advice of section IV-C, with the grid's largest σ.
  - On the hyperbola the paper claims fewer support vectors only than the kernel 0/1 SVM.

paper:
  id: wu-admm
  setup: {tuning_folds: 10}
  reading: {the rule for ties: the middle point}
  claims:
    - &claim
      id: artificial-support
      text: On the artificial sets QSSVM 0/1 has fewer support vectors than the other three methods
      gist: QSSVM is the sparsest on the artificial sets
      section: IV-A
      method: qssvm01
      methods: [svm01, ksvm01, sqssvm]
      datasets: [line, parabola, circle]
      metric: mnsv
      relation: lower
      readings:
        the solver: {ADMM: {}, ADMM at the largest σ: {method: qssvm01-large-sigma}, our continuation: {method: newton}}
    - {<<: *claim, methods: [ksvm01], datasets: [hyperbola]}
