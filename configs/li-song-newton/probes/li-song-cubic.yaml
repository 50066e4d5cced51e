# A setting that comes near Li and Song's figures for the polynomial kernel
version: 1
extends: li-song-unscaled
name: li-song-cubic
title: A cubic kernel with C = 1 on standardised features
scale: standard
methods: [{name: svm-cubic, use: sssnal, params: {kernel: poly, degree: 3, gamma: 1, coef0: 1, C: 1}}]
caps:
  - {datasets: [shoppers], repeats: 1}
  - {datasets: [shoppers], settings: [rate=0.8], repeats: 0}
  - {datasets: [skin, htru2], repeats: 0}
notes:
  - >-
    The paper gives neither the kernel's degree nor C. This setting was found by comparing a few with its
    tables. It shows what reproduces a figure, and not what the authors did.
paper.explains:
  - {row: svm-cubic, methods: [svm-poly], cause: "A cubic kernel with C = 1 on standardised features reproduces the figure"}
