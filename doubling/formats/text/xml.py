"""XML as lxml's tree, whose elements are found without regard to their namespace."""

import re
from typing import cast

from lxml import etree

from doubling.errors import InputError


class Element(etree.ElementBase):
    @property
    def line(self) -> int:
        return self.sourceline or 1

    @property
    def value(self) -> str:
        return (self.text or "").strip()

    def all(self, tag: str) -> list["Element"]:
        return list(self.iterchildren("{*}" + tag))

    def required(self, name: str) -> str:
        value = self.get(name)
        if value is None:
            tag = etree.QName(self).localname
            raise InputError(f"<{tag}> lacks the attribute {name!r}", line=self.line)
        return value.strip()


def graph_document(text: str, tag: str) -> tuple[Element, Element]:
    """The root, which must be called ``tag``, and the one ``<graph>`` in it."""
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    parser.set_element_class_lookup(etree.ElementDefaultClassLookup(element=Element))
    # Nothing may precede the XML declaration, so blank lines are moved behind it.
    xml = re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", text)
    try:
        root = cast(Element, etree.fromstring(xml.encode(errors="replace"), parser))
    except etree.XMLSyntaxError:
        fault = parser.error_log.filter_from_errors()[0]
        cause = f"the XML is truncated or damaged: {' '.join(fault.message.split())}"
        raise InputError(cause, line=fault.line) from None
    declarations = root.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise InputError("XML entities are not supported", line=root.line)
    graphs = root.all("graph")
    if etree.QName(root).localname != tag or len(graphs) != 1:
        raise InputError(f"expected <{tag}> with one <graph> in it", line=root.line)
    return root, graphs[0]
