# Li and Song, Table IX
version: 1
extends: iris
name: skin
title: Skin against non-skin
data: {name: skin}
tables.0.id: IX
notes.0: The paper has no result for SQSSVM.
protocol.repeats: 2
tuning.max_rows: 5000
departures: ["2 splits for each rate, not 50; parameters are tuned on at most 5,000 training rows."]

profiles:
  quick: {protocol: {repeats: 1, train_rates: [0.2]}, tuning.max_rows: 300, departures: [One split at one rate.]}
  paper: {protocol.repeats: 50, tuning.max_rows: null, departures: []}
