"""Reading, parsing and labelling a whole corpus, shard by shard, on many cores or machines."""

from pairrank_legal.corpus.readings import Reading
from pairrank_legal.corpus.run import Corpus, process_corpus, read_corpus

__all__ = ["Corpus", "Reading", "process_corpus", "read_corpus"]
