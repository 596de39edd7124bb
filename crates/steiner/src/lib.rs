//! Steiner tree solvers.
