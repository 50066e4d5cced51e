authors: Wu, Yang and Ye
title: Nonlinear kernel-free quadratic hyper-surface support vector machine with 0-1 loss function
