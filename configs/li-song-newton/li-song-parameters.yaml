# Li and Song, Figure 4
version: 1
name: li-song-parameters
title: Accuracy of the Newton method against λ and its prox parameter
data:
  - {generate: line, as: linear}
  - {generate: circle, as: circular}
  - {generate: parabola, as: 2d-convex}
protocol: {kind: whole, repeats: 10, seed: 0}
scale: none
brief: true
sweep:
  C: [0.1, 1, 10, 100, 1e4, 1e6, 1e8]
  alpha: [0.01, 0.1, 1, 10, 100, 1000]
methods:
  - newton-hinge
  - {name: newton-zero, aside: true}
  - {name: newton, aside: true}
  - {name: newton-hinge-best, aside: true, use: newton-hinge, params: {keep_best: true}}
  - {name: newton-zero-best, aside: true, use: newton-zero, params: {keep_best: true}}

tables:
  - {id: F4, metrics: [train_pct], rows: [setting], columns: [method, dataset]}
figures:
  - {id: 4, kind: grid, metric: train_pct, title: Training accuracy from each start}

notes:
  - >-
    C is the paper's λ. Its figure varies "τ" above 1, although its algorithm needs τ below 1. That
    range fits the prox parameter α, which the algorithm's source calls τ, so α is varied here.
  - >-
    The paper gives no start. From our continuation, newton keeps its start when Newton's steps
    with the given α do not converge, which is why α hardly moves its accuracy.

paper:
  id: li-song-newton
  claims:
    - id: parameters
      text: On the artificial sets Newton's accuracy stays at 1 once λ and τ exceed 10, which we test as 99%
      gist: Newton is right on every artificial row for large λ and τ
      section: V-A
      method: newton-hinge
      metric: train_pct
      relation: higher
      bound: 99
      where: all
      when: {C: [100, 1e4, 1e6, 1e8], alpha: [100, 1000]}
      readings:
        Newton's form:
          hinge start: {}
          hinge start and best iterate: {method: newton-hinge-best}
          zero start: {method: newton-zero}
          zero start and best iterate: {method: newton-zero-best}
          continuation start: {method: newton}
