# Wu, Yang and Ye, Figures 3 to 6, under another rule for ties
version: 1
extends: wu-artificial
name: wu-ties
title: Four artificial sets of 300 points, taking the first of the grid points that tie
tuning.ties: first
figures: []
paper.reading: {the rule for ties: the first point}
paper.scored: false
