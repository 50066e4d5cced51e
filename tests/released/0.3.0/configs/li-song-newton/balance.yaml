# Li and Song, Table VI
version: 1
extends: iris
name: balance
title: Balance scale, left against right
data: {name: balance, classes: [L, R]}
tables.0.id: VI
notes.0: The two classes are inferred from the paper's 460 test rows at 20%.
