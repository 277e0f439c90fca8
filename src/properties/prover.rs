//! The prover agrees with a naive evaluator, on random nets and claims.
