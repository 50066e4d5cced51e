# Wu, Yang and Ye, Figures 3 to 6, under another rule for ties
version: 1
extends: wu-artificial
name: wu-ties
title: Four artificial sets of 300 points, taking the first of the grid points that tie
tuning.ties: first
protocol.repeats: 600
caps:
  - {methods: [svm01, ksvm01, qssvm01, newton], repeats: 8}
  - {datasets: [line, parabola, hyperbola], repeats: 100}
figures: []
paper.reading: {the rule for ties: the first point}
