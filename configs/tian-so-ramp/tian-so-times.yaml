# Tian and So, Table 2
version: 1
extends: tian-so-curves
name: tian-so-times
title: Seconds for a fit of at most 100 steps
refit_seconds: 0.1
sweep: {max_iter: [100]}
sweep_names: {max_iter: steps}
methods:
  - {name: subgd, params: &shared {c: 10, rho: 1, start: gaussian}}
  - {name: dca, params: *shared}
  - {name: spadmm, params: *shared}
  - {name: hybrid, params: *shared}
tables:
  - {id: 2, metrics: [time_s, iterations, step_s], rows: [dataset, method], beside: [time_s]}
figures: []
notes:
  - >-
    c is 10. A time is the whole fit on one thread, with set-up and the certificate. DCA reaches a
    fixed point within a few steps and stops there, while the paper times 100 steps of it. Seconds a
    step is the fit's time over its steps, set-up included, and the table has the mean of that ratio.
paper:
  id: tian-so-ramp
  claims:
    - id: step
      text: A step of SpADMM takes less time than one of the subgradient method or of DCA
      gist: SpADMM's steps are the cheapest
      section: F.2
      method: spadmm
      methods: [subgd, dca]
      metric: step_s
      relation: lower
      readings:
        what is timed: {one step: {}, the whole fit: {metric: time_s}}
