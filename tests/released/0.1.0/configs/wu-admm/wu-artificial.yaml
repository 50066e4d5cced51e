# Wu, Yang and Ye, Figures 2 to 6
version: 1
name: wu-artificial
title: Four artificial sets of 300 points
data:
  - {generate: line, rows: 300}
  - {generate: parabola, rows: 300}
  - {generate: circle, rows: 300}
  - {generate: hyperbola, rows: 300}
  - {generate: line, rows: 300, outliers: 2, as: 2 outliers}
  - {generate: line, rows: 300, flipped: 2, as: 2 flipped}
  - {generate: line, rows: 300, outliers: 1, flipped: 1, as: 1 of each}
protocol: {kind: whole, repeats: 1, seed: 0}
scale: none

methods:
  - {name: svm01, tune: &admm {C: [1, 10, 100, 1e4, 1e7], sigma: [0.125, 0.5, 2, 11.313708]}}
  - {name: ksvm01, tune: {C: [10, 1e4], sigma: [0.125, 0.5, 2, 11.313708], gamma: [0.5, 4]}}
  - {name: sqssvm, tune: &surface {C: [0.1, 1, 10, 100, 1000, 10000, 1e5, 1e6]}}
  - {name: qssvm01, tune: *admm}
  - {name: newton, tune: *surface}

tables:
  - {id: F2-6, metrics: [train_pct, mnsv, converged_pct], bold: [train_pct]}
figures:
  - {id: 2, kind: surfaces, title: Outliers and flipped labels, methods: [qssvm01, newton], datasets: [line, 2 outliers, 2 flipped, 1 of each]}
  - {id: 3, kind: surfaces, title: Example 1, datasets: [line]}
  - {id: 4, kind: surfaces, title: Example 2, datasets: [parabola]}
  - {id: 5, kind: surfaces, title: Example 3, datasets: [circle]}
  - {id: 6, kind: surfaces, title: Example 4, datasets: [hyperbola]}
statistics: []

notes:
  - >-
    The paper's points are not published. These are drawn uniformly on each side of a boundary with
    a gap. Parameters are picked by 3-fold cross-validation, from a part of the paper's grid.

paper:
  id: wu-admm
  claims:
    - {text: QSSVM 0/1 has the fewest support vectors on the artificial sets, method: qssvm01, methods: [svm01, ksvm01, sqssvm], metric: mnsv, relation: lower, datasets: [line, parabola, circle, hyperbola]}
