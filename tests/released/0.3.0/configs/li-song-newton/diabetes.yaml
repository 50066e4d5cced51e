# Li and Song, Table V
version: 1
extends: iris
name: diabetes
title: Pima diabetes
data: {name: pima, as: diabetes}
tables.0.id: V
notes.0: Zeros that stand for missing values are left as they are.
