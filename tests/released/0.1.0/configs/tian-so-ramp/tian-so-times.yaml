# Tian and So, Table 2
version: 1
extends: tian-so-curves
name: tian-so-times
title: Seconds for 100 steps
sweep: {max_iter: [100]}
sweep_names: {max_iter: steps}
methods.*.params.c: 10
tables:
  - {id: 2, metrics: [time_s], rows: [method], columns: [dataset], beside: [time_s]}
figures: []
notes:
  - >-
    c is 10. A time is the whole fit on one thread, with set-up and the certificate. DCA reaches a
    fixed point within a few steps and stops there; the paper's runs all 100.
paper:
  id: tian-so-ramp
  claims:
    - {text: SpADMM is faster than DCA, method: spadmm, methods: [dca], metric: time_s, relation: lower}
    - {text: SpADMM is faster than the subgradient method, method: spadmm, methods: [subgd], metric: time_s, relation: lower}
