# Li and Song, Theorem 4.1, on classes that overlap
version: 1
name: li-song-basin
title: Newton from near a known minimiser, with α inside its theorem
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {name: pima, as: diabetes}
  - {name: htru2, repeats: 5}
protocol: {kind: holdout, train_rates: [0.6], repeats: 20, seed: 0}
scale: symmetric
sweep: {distance: [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1]}
methods:
  - {name: newton-near, estimator: "l01bench.estimators.near_minimiser:NearMinimiserSVC", params: {C: 1000}}
tables:
  - {id: 1, metrics: [converged_pct, solver_iterations, mean_pct]}
statistics: []
brief: true
notes:
  - >-
    Our continuation finds a local minimiser, and α is half of its bound α*. Newton starts from that point,
    moved in a random direction by the distance times its length. Converged means that it came back.
paper:
  id: li-song-newton
  scored: false
  claims:
    - id: basin
      text: From close enough to a minimiser, with α below α*, Newton converges to it, which we test from a distance of 1e-6 on classes that overlap
      gist: Newton returns to a minimiser from close by
      section: Theorem 4.1
      method: newton-near
      metric: converged_pct
      relation: higher
      bound: 100
      where: all
      when: {distance: [1e-6]}
