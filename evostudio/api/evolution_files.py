"""`Project`: evolution from and to files, and evolution that the data already states."""

from evostudio.api.core import Core


class EvolutionFiles(Core):
    pass
