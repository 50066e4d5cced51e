authors: Mo and Ye
title: Splitting method for support vector machine with lower semi-continuous loss
