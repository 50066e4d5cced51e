# Settings that come near some of Li and Song's figures, with the features as they are
version: 1
name: li-song-unscaled
title: Fixed parameters on unscaled features
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {name: wine, classes: [1, 3]}
  - {name: pima, as: diabetes}
  - {name: balance, classes: [L, R]}
  - {name: seeds, classes: [1, 2]}
  - {name: shoppers, repeats: 3}
  - {name: skin, repeats: 3}
  - {name: htru2, repeats: 3}
protocol: {kind: holdout, train_rates: [0.2, 0.4, 0.6, 0.8], repeats: 20, seed: 0}
scale: none
brief: true
methods:
  - {name: newton-one-step, use: newton-zero, params: {C: 100, tau: 0.99, max_iter: 1}}
  - {name: sqssvm-small-c, use: sqssvm, params: {C: 0.01}}
  - {name: linear-c1, use: svm-linear, params: {C: 1}}
  - majority
caps: [{methods: [sqssvm-small-c, linear-c1], datasets: [shoppers, skin, htru2], repeats: 0}]
tables: [{id: 1, metrics: [mean_pct], rows: [dataset, setting], columns: [method]}]
statistics: []
notes:
  - >-
    The paper gives no scaling and no parameters. These settings were found by comparing a few with its
    tables. They show what reproduces a figure, and not what the authors did.
  - From zero every row is in the working set, so Newton's first step is a least-squares fit.
  - >-
    On balance, C = 0.01 is so small that one extra training row of a class makes sqssvm-small-c answer that
    class. That happens at the rates 0.2 and 0.8, which have an odd number of rows.
paper:
  id: li-song-newton
  scored: false
  not_comparable: [{datasets: [seeds], why: "The paper does not name its two classes."}]
  explains:
    - {row: newton-one-step, methods: [newton], cause: "One Newton step from zero on unscaled features reproduces the figure"}
    - {row: sqssvm-small-c, methods: [sqssvm], cause: "C = 0.01 on unscaled features reproduces the figure"}
    - {row: linear-c1, methods: [sqssvm], cause: "A linear SVM with C = 1 on unscaled features reproduces the figure"}
    - {row: majority, at_most: true, cause: "Always answering the largest class reproduces the figure"}
