# Li and Song, Table VIII
version: 1
extends: iris
name: shoppers
title: Online shoppers' purchasing intention
data: {name: shoppers}
tables.0.id: VIII
notes.0: The three text columns are coded as numbers, which keeps the paper's 17 features.
protocol.repeats: 3
tuning.max_rows: 1000
departures: ["3 splits for each rate, not 50; parameters are tuned on at most 1,000 training rows."]

profiles:
  quick: {protocol: {repeats: 1, train_rates: [0.2]}, tuning.max_rows: 300, departures: [One split at one rate.]}
  paper: {protocol.repeats: 50, tuning.max_rows: null, departures: []}
