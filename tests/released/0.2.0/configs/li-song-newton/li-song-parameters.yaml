# Li and Song, Figure 4
version: 1
name: li-song-parameters
title: Accuracy of the Newton method against λ and its prox parameter
data:
  - {generate: line, as: linear}
  - {generate: circle, as: circular}
  - {generate: parabola, as: 2d-convex}
protocol: {kind: whole, repeats: 5, seed: 0}
scale: none
sweep:
  C: [0.1, 1, 10, 100, 1e4, 1e6, 1e8]
  alpha: [0.01, 0.1, 1, 10, 100, 1000]
methods: [newton-hinge, newton-zero, newton]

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

paper: {id: li-song-newton}
