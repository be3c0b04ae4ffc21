"""Weights as exponents or as small integers, and the way back to true values."""

from doubling.encoding.exponents import Encoding, embedding_encoding, gap_encoding
from doubling.encoding.sumset import sumset_encoding

__all__ = ["Encoding", "embedding_encoding", "gap_encoding", "sumset_encoding"]
