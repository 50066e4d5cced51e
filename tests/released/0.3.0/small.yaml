version: 1
name: small
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {generate: circle, rows: 60}
protocol: {kind: holdout, train_rates: [0.2], repeats: 3, seed: 0}
methods:
  - {name: newton, tune: {C: [100, 1000]}}
  - {name: sqssvm, params: {C: 1000}}
  - {name: sssnal, params: {C: 10}}
  - svm-poly
tables:
  - {id: III, metrics: [min_pct, mean_pct, var, cpu_s, converged_pct], beside: [mean_pct]}
paper:
  id: li-song-newton
  repeats: 50
  claims:
    - {text: Newton is the most accurate, method: newton, metric: mean_pct, relation: higher}
