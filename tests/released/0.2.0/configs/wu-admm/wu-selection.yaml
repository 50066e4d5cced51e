# Wu, Yang and Ye, Tables II and III, with parameters picked once on all the rows of a set
version: 1
extends: wu-benchmarks
name: wu-selection
title: The seven small sets, with pooled selection
data:
  - caesarian
  - {name: tae, label: native_speaker}
  - {name: glass, positive: [2]}
  - {name: heart-c, positive: [1, 2, 3, 4]}
  - bupa
  - {name: australian, repeats: 1}
  - {name: pima, repeats: 1}
tuning: {selection: pooled, folds: 5, budget: 45}
methods.ksvm01: {time_limit: null, may_time_out: []}

tables:
  - {id: III, metrics: [macc], rows: [method], columns: [dataset], beside: [macc], spread: [macc], bold: [macc]}
figures: []
statistics: [{id: ranks, metric: macc}]

notes:
  - >-
    The paper does not say whether its selection is nested. Here parameters are picked once, on all
    the rows that are then scored, which makes the scores optimistic. The splits and tasks are those
    of wu-benchmarks. The scorecard's count of matching figures uses that experiment alone.
  - >-
    The optimism shrinks as a set grows, so only the small sets are run this way. In the claims, the
    pooled reading takes the seven large sets from wu-benchmarks.
departures:
  - >-
    5-fold cross-validation, three times on the five smallest sets and once on the others. Each
    method tries 45 points of the paper's grid, or all if it has fewer.
paper.reading: {selection: pooled}
paper.scored: false

profiles:
  quick:
    data: [{name: glass, positive: [2]}, bupa]
    protocol: {folds: 2, repeats: 1}
    tuning: {folds: 2, max_rows: 60, budget: 6}
    paper.not_comparable: []
    departures: ["Two sets, one 2-fold split, and six grid points tried on 60 rows."]
  paper:
    protocol: {folds: 10, repeats: 10}
    data.*.repeats: null
    tuning: {folds: 10, budget: null}
    departures: []
