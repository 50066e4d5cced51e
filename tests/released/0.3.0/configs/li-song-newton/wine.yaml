# Li and Song, Table IV
version: 1
extends: iris
name: wine
title: Wine, cultivar 1 against 3
data: {name: wine, classes: [1, 3]}
tables.0.id: IV
notes.0: >-
  The two classes are inferred from the paper's 85 test rows at 20%. They are far apart, so most methods
  find the same hard margin, and score alike to the last digit.
