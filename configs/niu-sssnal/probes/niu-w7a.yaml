# Niu et al., the w7a rows of Tables 2 and 3
version: 1
extends: niu-own-range
name: niu-w7a
title: The first 5,103 rows of w7a
data: [{name: w7a, first_rows: 5103}]
tables:
  - {id: 2, settings: [kernel=linear], metrics: &errors [train_error_pct, test_error_pct], beside: *errors}
  - {id: 3, settings: [kernel=rbf], metrics: *errors, beside: *errors}
notes:
  - >-
    The paper lists 5,103 rows for w7a, and the public file has 24,692. This shows a setting that
    reproduces its figures, and not what the authors did.
paper.explains: [{row: sssnal, methods: [sssnal, p2gp], cause: "Training on the first 5,103 rows reproduces the figure"}]
