# Li and Song, Table I, as the time to the same accuracy
version: 1
extends: li-song-artificial
name: li-song-artificial-steps
title: Accuracy and time on the artificial sets as the limit on steps rises
sweep: {max_iter: [1, 3, 10, 30, 100, 300, 1000]}
sweep_names: {max_iter: steps}
methods:
  - {name: newton-hinge, published_as: newton, params: {C: 1e8, alpha: 0.01}}
  - {name: newton-zero, aside: true, published_as: newton, params: {C: 1e8, alpha: 0.01, tau: 0.9}}
  - {name: admm, params: {solver: admm-cg, C: 1000000, sigma: 10}}
tables:
  - {id: S, metrics: [train_pct, cpu_mean_s], rows: [dataset, setting], columns: [metric, method]}
figures:
  - {id: time, kind: effort, metric: train_pct, title: "Accuracy against time, at limits of 1 to 1,000 steps"}
notes: [The data and parameters are those of li-song-artificial.]
paper:
  id: li-song-newton
  repeats: 50
  claims:
    - id: artificial-time
      text: On the artificial sets Newton takes less time than each other method, at the same accuracy
      gist: Newton is the fastest on the artificial sets
      section: V-A
      method: newton-hinge
      methods: [admm]
      metric: cpu_mean_s
      same: train_pct
      relation: lower
      readings:
        Newton's form: {hinge start: {}, zero start: {method: newton-zero}}
