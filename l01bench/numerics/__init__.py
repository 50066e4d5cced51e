"""Compiling, LAPACK, row operations, kernel tiles, threads and memory. It knows no SVM."""
