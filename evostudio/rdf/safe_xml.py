"""Expat, set up to expand a file's own entities within limits and to read no others."""

from __future__ import annotations

from xml.parsers import expat

from evostudio.errors import InputError
from evostudio.rdf.limits import Expansion

_OUTSIDE = "an entity is defined outside this file, and such entities are never read"
_CAUSES = {
    expat.errors.XML_ERROR_ATTRIBUTE_EXTERNAL_ENTITY_REF: _OUTSIDE,
    expat.errors.XML_ERROR_NO_ELEMENTS: "the file ends before its elements are closed",
}


class SafeXml:
    """A subclass sets the handlers for content on `_parser`, and calls `_parse`."""

    def __init__(self, text: str, separator: str, encoding: str = "utf-8") -> None:
        """`encoding` turns `text` into the document's UTF-8."""
        self._encoding = encoding
        self._source = text.lstrip()
        self._skipped = text.count("\n", 0, len(text) - len(self._source))
        self._expansion = Expansion(self._source)
        self._standalone = True
        parser = self._parser = expat.ParserCreate("utf-8", separator)
        parser.buffer_text = True
        parser.ExternalEntityRefHandler = self._external
        parser.SkippedEntityHandler = self._external
        parser.EntityDeclHandler = self._entity
        parser.EndDoctypeDeclHandler = self._end_of_declarations
        parser.NotStandaloneHandler = self._not_standalone

    def _parse(self) -> None:
        try:
            self._parser.Parse(self._source.encode(self._encoding), True)
        except expat.ExpatError as error:
            cause, line = expat.ErrorString(error.code), error.lineno + self._skipped
            raise InputError(_CAUSES.get(cause, cause), None, line, error.offset + 1) from error
        del self._parser  # Its handlers make a cycle, which would keep the text in memory.

    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _entity(self, name: str, is_parameter: bool, value: str | None, *source: object) -> None:
        if self._encoding != "utf-8" and not name.isascii():
            raise InputError("the uses of this entity cannot be counted", line=self._line())
        if not is_parameter:
            self._expansion.declare(name, value or "", self._line())

    def _not_standalone(self) -> int:
        self._standalone = False
        return 1

    def _end_of_declarations(self) -> None:
        self._expansion.foresee(self._line())
        # In an attribute, expat drops in silence an entity that an unread DTD might declare.
        if not self._standalone and (line := self._expansion.undeclared()):
            raise InputError(_OUTSIDE, line=line + self._skipped)

    def _external(self, name: str | None, *details: object) -> int:
        raise InputError(_OUTSIDE, line=self._line())
