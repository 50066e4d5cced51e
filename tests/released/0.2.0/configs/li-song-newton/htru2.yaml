# Li and Song, Table X
version: 1
extends: iris
name: htru2
title: HTRU2 pulsar candidates
data: {name: htru2}
tables.0.id: X
notes.0: The classes are as given.
protocol.repeats: 5
tuning.max_rows: 3000
departures: ["5 splits for each rate, not 50; parameters are tuned on at most 3,000 training rows."]

profiles:
  quick: {protocol: {repeats: 1, train_rates: [0.2]}, tuning.max_rows: 300, departures: [One split at one rate.]}
  paper: {protocol.repeats: 50, tuning.max_rows: null, departures: []}
