# What three sets score with no learning. Niu et al. print errors of over 60% on them.
version: 1
name: niu-majority
title: Always answering the largest class
data: [svmguide1, fourclass, {name: w7a, first_rows: 5103}]
protocol: {kind: official, train_rates: [0.8], repeats: 10, seed: 0}
methods: [majority]
tables: [{id: 1, metrics: [train_error_pct, test_error_pct], rows: [dataset]}]
statistics: []
brief: true
notes: ["The paper's Table 3 has errors far above these, such as P2GP's 100% on svmguide1. w7a has the paper's 5,103 rows."]
paper:
  id: niu-sssnal
  scored: false
  explains:
    - {row: majority, at_most: true, cause: "Always answering the largest class reproduces the figure"}
