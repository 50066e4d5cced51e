authors: Li and Song
title: Newton Method for Soft Quadratic Surface Support Vector Machine with 0-1 Loss Function
