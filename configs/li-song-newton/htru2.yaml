# Li and Song, Table X
version: 1
extends: iris
name: htru2
title: HTRU2 pulsar candidates
data: {name: htru2}
tables.0.id: X
notes.0: The classes are as given.
tuning.max_rows: 3000
caps:
  - {methods: [admm, svm-poly], repeats: 10}
  - {methods: [newton-zero, newton-hinge-best, newton-zero-best, newton, sqssvm-libsvm], repeats: 3}

profiles:
  quick: {protocol: {repeats: 1, train_rates: [0.2]}, tuning.max_rows: 300}
  paper: {caps: [], tuning.max_rows: null}
