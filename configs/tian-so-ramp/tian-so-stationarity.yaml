# Tian and So, Theorem 3.6 and section 4
version: 1
extends: tian-so-curves
name: tian-so-stationarity
title: Where each method ends when it is run to convergence
methods:
  - {name: dca, params: &shared {rho: 1, start: gaussian}}
  - {name: spadmm, params: *shared}
  - {name: hybrid, params: *shared}
  - {name: hinge-svm, use: dca, params: {rho: 1, start: zero, max_iter: 1}}
  - {name: spadmm-zero, aside: true, use: spadmm, params: {rho: 1, start: zero}}
tables:
  - {id: S, metrics: [objective, iterations, slowdown, time_s, converged_pct, certified_pct], bold: [objective], aside: [slowdown, converged_pct]}
figures: []
notes:
  - >-
    Certified points pass the test of Proposition 3.2, and so are local minimisers. DCA's points
    pass it too unless a margin is exactly 0: what SpADMM gains is a better local minimiser.
  - >-
    Slowdown is SpADMM's steps for the last two digits of its residual, from 1e-6 to 1e-8, over those
    for the two before. It is 1 at a linear rate, 10 if the residual falls as 1 / k², and 100 as 1 / k.
    The hybrid's large means come from a few starts: its medians on duke and colon-cancer are near 1.2.
  - >-
    hinge-svm is one convex hinge SVM, which is DCA's first step from zero, scored on the same objective.
    spadmm-zero starts from zero too. The other rows start from the paper's Gaussian point.
paper:
  id: tian-so-ramp
  claims:
    - id: limit
      main: true
      text: From a Gaussian start, run to convergence, SpADMM ends below DCA
      gist: SpADMM finds better minima than DCA
      section: 6
      method: spadmm
      methods: [dca]
      metric: objective
      relation: lower
      readings:
        c: &c {10: {when: {c: 10}}, 1: {when: {c: 1}}}
    - id: rate
      main: true
      text: Near its limit SpADMM converges at a linear rate, which we test as a slowdown of at most 2
      gist: SpADMM converges linearly
      section: Theorem 3.6
      method: spadmm
      metric: slowdown
      relation: lower
      bound: 2
      where: all
      readings: {c: *c}
    - id: escape
      text: SpADMM leads because DCA stops at points that are not local minimisers, which we test as any that fail the paper's certificate
      gist: DCA stops at points that are not local minimisers
      section: 6
      method: dca
      metric: certified_pct
      relation: lower
      bound: 99
      where: some
      readings: {c: *c}
