# Wu, Yang and Ye, Tables II and III, with parameters picked inside each split's training rows
version: 1
extends: wu-benchmarks
name: wu-selection
title: Six small sets, with nested selection
data:
  - caesarian
  - {name: tae, label: native_speaker}
  - {name: glass, positive: [2]}
  - bupa
  - australian
  - pima
protocol: {kind: kfold, folds: 5, repeats: 3, seed: 0}
tuning: {selection: nested, folds: 3, max_rows: 360, budget: 15}
caps:
  - {methods: [libsvm-linear, libsvm-rbf, libsvm-poly, sqssvm-libsvm], repeats: 1}
  - {methods: [newton], repeats: 0}

tables:
  - {id: III, metrics: [macc], rows: [method], columns: [dataset], beside: [macc], spread: [macc], bold: [macc]}
figures: []
statistics: []

notes:
  - >-
    The paper does not say whether its selection is nested. Here it is, so the test rows play no part
    in it. That costs a search for every split, so each search tries few points, which hurts the
    methods with large grids most. The scorecard's count of matching figures uses wu-benchmarks alone.
  - >-
    The optimism of pooled selection shrinks as a set grows, so only the small sets are run this way.
    In the claims, this reading is judged on these six sets alone.
paper.reading: {selection: nested}
paper.scored: false
paper.not_comparable: []
paper.explains: [{cause: "Nested selection over a few grid points reproduces the figure"}]

profiles:
  quick:
    data: [{name: glass, positive: [2]}, bupa]
    protocol: {folds: 2, repeats: 1}
    tuning: {folds: 2, max_rows: 60, budget: 6}
    caps: []
  paper:
    protocol: {folds: 10, repeats: 10}
    tuning: {max_rows: null, budget: 45}
    caps: []
