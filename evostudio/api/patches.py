"""`Project`: patches, compaction and the history as text."""

from evostudio.api.core import Core


class Patches(Core):
    pass
