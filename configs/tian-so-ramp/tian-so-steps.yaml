# Tian and So, Table 2, as the time to the same objective
version: 1
extends: tian-so-curves
name: tian-so-steps
title: Objective and time as the limit on steps rises
refit_seconds: 0.02
sweep: {max_iter: [1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 30000, 100000]}
sweep_names: {max_iter: steps}
caps: [{methods: [subgd], settings: [steps=3000, steps=10000, steps=30000, steps=100000], repeats: 0}]
methods:
  - {name: subgd, params: &shared {c: 10, rho: 1, start: gaussian}}
  - {name: dca, params: *shared}
  - {name: spadmm, params: *shared}
tables:
  - {id: S, metrics: [objective, time_s], rows: [dataset, setting], columns: [metric, method]}
figures:
  - {id: time, kind: effort, metric: objective, title: "The objective against time, at limits of 1 to 100,000 steps"}
notes:
  - c is 10, and β is at the bound of Algorithm 1. A time is the whole fit, with set-up and the certificate.
paper:
  id: tian-so-ramp
  claims:
    - id: time
      main: true
      text: SpADMM is more efficient than DCA, which we test as the time to the same objective
      gist: SpADMM is faster than DCA
      section: F.2, and our reading of the abstract
      method: spadmm
      methods: [dca]
      metric: time_s
      same: objective
      relation: lower
