# Niu et al., Tables 2 and 3, with each test file scaled by its own range
version: 1
extends: niu-linear
name: niu-own-range
title: Test errors when a test file is scaled by its own range
data: [splice, madelon, liver-disorders, leu, svmguide1, svmguide3, w1a]
protocol.test_scale: own
sweep: {kernel: [linear, rbf]}
caps: []
methods:
  - {name: sssnal, use: sssnal-paper, params: {C: 10, gamma: 0.005, tol: 1e-3, max_iter: 200}}
tables:
  - {id: 2, settings: [kernel=linear], metrics: [test_error_pct], beside: [test_error_pct]}
  - {id: 3, settings: [kernel=rbf], metrics: [test_error_pct], beside: [test_error_pct]}
statistics: []
notes: ["The paper does not say how it scales a test file. niu-linear and niu-rbf scale it by its training file."]
profiles: {}
paper:
  id: niu-sssnal
  scored: false
  explains: [{row: sssnal, methods: [sssnal, p2gp], cause: "Scaling the test file by its own range reproduces the figure"}]
