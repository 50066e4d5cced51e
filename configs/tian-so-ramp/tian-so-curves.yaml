# Tian and So, Figures 3 to 5
version: 1
name: tian-so-curves
title: The objective after 150 steps from one Gaussian start
data:
  - {generate: random-labels, rows: 50, features: 100, as: toy}
  - leu
  - duke
  - colon-cancer
protocol: {kind: whole, repeats: 20, seed: 0}
scale: none
sweep: {c: [10, 1]}
brief: true

methods:
  - {name: subgd, params: &shared {rho: 1, start: gaussian, max_iter: 150}}
  - {name: dca, params: *shared}
  - {name: spadmm, params: *shared}
  - {name: hybrid, params: *shared}
  - {name: hinge-svm, aside: true, use: dca, params: {rho: 1, start: zero, max_iter: 1}}
  - {name: spadmm-small-beta, aside: true, use: spadmm, params: &small {<<: *shared, beta: 0.01}}
  - {name: hybrid-small-beta, aside: true, use: hybrid, params: *small}
  - {name: spadmm-tiny-beta, aside: true, use: spadmm, params: {<<: *shared, beta: 0.001, gamma: 1e-4}}

tables:
  - {id: F3-5, metrics: [objective], rows: [setting, method], columns: [dataset], spread: [objective], bold: [objective]}
figures:
  - {id: 3, kind: gaps, curves: [objective, lagrangian], datasets: [toy], title: The Gaussian toy problem}
  - {id: 4, kind: gaps, curves: [objective, lagrangian], datasets: [leu], title: Leukemia}
  - {id: 5, kind: gaps, curves: [objective, lagrangian], datasets: [duke, colon-cancer], title: Duke and colon cancer}
statistics: []

notes:
  - >-
    The paper gives no c, ρ, γ or step size. Here ρ is 1, γ is 0.01, the subgradient step is
    1 / (c (k + 2)), and c is both 10 and 1. All methods share each start. The table is over 20
    starts (and 20 draws of the toy problem); the figures show the first. Gaps below 1e-8 are drawn
    at 1e-8.
  - >-
    Nor does it give β. spadmm and hybrid take it just above the bound of its Theorem 3.6. The
    small-beta rows take 0.01, and tiny-beta takes 0.001 with γ = 0.0001, which favours SpADMM on the
    real sets. Algorithm 1 allows neither, so they decide no claim.
  - hinge-svm is one convex hinge SVM, which is DCA's first step from zero, scored on the same objective.
  - >-
    SpADMM uses Lemma 3.3 as printed, and DCA the indicator of a negative margin where Algorithm 3
    prints a sign.

paper:
  id: tian-so-ramp
  claims:
    - &claim
      id: early
      main: true
      text: After 150 steps SpADMM has a lower objective than the subgradient method and DCA
      gist: SpADMM leads after 150 steps
      section: 6
      method: spadmm
      methods: [subgd, dca]
      metric: objective
      relation: lower
      readings:
        c: {10: {when: {c: 10}}, 1: {when: {c: 1}}}
    - <<: *claim
      id: hybrid
      main: false
      text: Within 150 steps the hybrid goes on down from the point where DCA stops
      gist: the hybrid improves on DCA
      method: hybrid
      methods: [dca]
