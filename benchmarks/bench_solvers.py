"""Every problem under every solver, and the algorithms that are not a default."""

from harness import asv_suite

Combinatorial = asv_suite("configs/bench/combinatorial.yaml")
Algebraic = asv_suite("configs/bench/algebraic.yaml")
Questions = asv_suite("configs/bench/questions.yaml")
OtherCombinatorial = asv_suite("configs/bench/other-combinatorial.yaml")
OtherAlgebraic = asv_suite("configs/bench/other-algebraic.yaml")
Peers = asv_suite("configs/bench/peers.yaml")
