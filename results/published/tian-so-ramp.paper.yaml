authors: Tian and So
title: Computing D-Stationary Points of ρ-Margin Loss SVM
