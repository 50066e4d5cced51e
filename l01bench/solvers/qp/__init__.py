"""The box QP: SSsNAL and its parts, SMO, FAPG, P2GP and LIBSVM. `solve` is the entry."""
