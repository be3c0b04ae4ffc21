"""XML as a tree that remembers its lines."""

from dataclasses import dataclass, field
from xml.parsers import expat

from doubling.errors import InputError


@dataclass
class Element:
    tag: str
    line: int
    attributes: dict[str, str]
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"<{self.tag}> lacks the attribute {name!r}", line=self.line)
        return self.attributes[name].strip()


def document(text: str) -> Element:
    parser = expat.ParserCreate("utf-8")
    stack = [Element("", 1, {})]
    xml = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(xml))

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], parser.CurrentLineNumber + skipped, attributes)
        stack[-1].children.append(element)
        stack.append(element)

    def characters(data: str) -> None:
        stack[-1].text += data if data.strip() else ""

    def entity(*_: object) -> None:
        raise InputError("XML entities are not supported", line=parser.CurrentLineNumber + skipped)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = entity
    try:
        parser.Parse(xml.encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = f"the XML is truncated or damaged: {expat.ErrorString(error.code)}"
        raise InputError(cause, line=error.lineno + skipped) from None
    return stack[0].children[0]
