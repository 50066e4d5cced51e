# Tian and So, Theorem 3.6 and section 4
version: 1
extends: tian-so-curves
name: tian-so-stationarity
title: Where each method ends when it is run to convergence
methods:
  - {name: dca, params: &shared {rho: 1, start: gaussian}}
  - {name: spadmm, params: *shared}
  - {name: hybrid, params: *shared}
tables:
  - {id: S, metrics: [objective, iterations, time_s, converged_pct, certified_pct], bold: [objective]}
figures: []
notes:
  - >-
    Certified points pass the test of Proposition 3.2, and so are local minimisers. DCA's points
    pass it too unless a margin is exactly 0: what SpADMM gains is a better local minimiser.
paper:
  id: tian-so-ramp
  claims:
    - text: Run to convergence with β at the theorem's bound, SpADMM ends below DCA
      gist: SpADMM ends below DCA when run to convergence
      section: 6
      method: spadmm
      methods: [dca]
      metric: objective
      relation: lower
      readings:
        c: {10: {when: {c: 10}}, 1: {when: {c: 1}}}
