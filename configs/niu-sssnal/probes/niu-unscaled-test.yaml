# Niu et al., Table 2, with svmguide3's test file left as it is
version: 1
extends: niu-own-range
name: niu-unscaled-test
title: Test errors when the test file of svmguide3 is not scaled
data: [svmguide3]
protocol.test_scale: none
notes: ["The training file is scaled to [0, 1], as in niu-linear."]
paper.explains: [{row: sssnal, methods: [sssnal, p2gp], cause: "Leaving the test file unscaled reproduces the figure"}]
