# What Wu, Yang and Ye's tasks score with no learning
version: 1
extends: wu-benchmarks
name: wu-majority
title: Always answering the largest class
protocol.repeats: 1
caps: []
methods: [majority]
tables: [{id: 1, metrics: [macc], rows: [dataset], columns: [method]}]
figures: []
statistics: []
notes: ["Several of the paper's means equal these to every digit, with a deviation of zero."]
profiles: {}
paper:
  id: wu-admm
  scored: false
  explains:
    - {row: majority, at_most: true, cause: "Always answering the largest class reproduces the figure"}
