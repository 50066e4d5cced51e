# Li and Song, Table IX
version: 1
extends: iris
name: skin
title: Skin against non-skin
data: {name: skin}
tables.0.id: IX
notes.0: The paper has no result for SQSSVM.
tuning.max_rows: 5000
methods.sqssvm-libsvm: {time_limit: 5, may_time_out: [skin]}
caps:
  - {methods: [admm, svm-poly], repeats: 10}
  - {methods: [newton-zero, newton-hinge-best, newton-zero-best, newton, sqssvm-libsvm], repeats: 3}

profiles:
  quick: {protocol: {repeats: 1, train_rates: [0.2]}, tuning.max_rows: 300}
  paper: {caps: [], tuning.max_rows: null}
