# Li and Song, Table VII
version: 1
extends: iris
name: seeds
title: Seeds, Kama against Rosa
data: {name: seeds, classes: [1, 2]}
tables.0.id: VII
notes.0: The paper does not name its classes. Kama and Rosa are chosen, since Rosa and Canadian give 100% for every method.
paper.not_comparable: [{why: "The paper does not name its two classes, and the pair decides the accuracy."}]
