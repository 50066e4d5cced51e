# Li and Song, Table VIII
version: 1
extends: iris
name: shoppers
title: Online shoppers' purchasing intention
data: {name: shoppers}
tables.0.id: VIII
notes.0: The three text columns are coded as numbers, which keeps the paper's 17 features.
tuning.max_rows: 1000
caps:
  - {methods: [newton-hinge, admm, svm-poly], repeats: 10}
  - {methods: [newton-zero, newton-hinge-best, newton-zero-best, newton, sqssvm-libsvm], repeats: 3}

profiles:
  quick: {protocol: {repeats: 1, train_rates: [0.2]}, tuning.max_rows: 300}
  paper: {caps: [], tuning.max_rows: null}
