"""The words of a BOM in each language, from vocabulary.toml."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from pathlib import Path

_NOT_OF_A_WORD = re.compile(r"[^\w%]|_")
_ACCENTS = re.compile(r"[\u0300-\u036f]")
_LATIN_WORD = re.compile(r"[a-z]+")
#: From this length a Latin word is looked for inside others too, as German joins them.
_COMPOUNDING = 7


def folded(text: str) -> str:
    """Lower case, without accents or full-width forms."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text))).casefold()


def key_of(text: str) -> str:
    """What is left of a text when case, accents, spaces and punctuation do not count."""
    return _NOT_OF_A_WORD.sub("", folded(text))


@dataclass(frozen=True)
class Words:
    keys: frozenset[str]

    def __contains__(self, text: str) -> bool:
        return key_of(text) in self.keys

    @cached_property
    def _inside(self) -> re.Pattern[str]:
        long = (key for key in self.keys if len(key) >= (_COMPOUNDING if key.isascii() else 2))
        return re.compile("|".join(long) or "(?!)")

    def occur_in(self, text: str) -> bool:
        """Whether one of the words is part of `text`. A letter by itself does not count."""
        alone, joined = _pieces(text)
        return not self.keys.isdisjoint(alone) or self._inside.search(joined) is not None


@lru_cache(maxsize=4096)
def _pieces(text: str) -> tuple[tuple[str, ...], str]:
    """The Latin words of a text, singly and in pairs; and all its letters."""
    apart = folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text))
    words = _LATIN_WORD.findall(apart)
    alone = (word for word in (*words, *map("".join, pairwise(words))) if len(word) > 1)
    return tuple(alone), _NOT_OF_A_WORD.sub("", apart)


@dataclass(frozen=True)
class Vocabulary:
    """`roles` gives the role of each title word; `choices` and `options` give the words for each value."""

    roles: Mapping[str, str]
    words: Mapping[str, Words]
    choices: Mapping[str, Mapping[str, Words]]
    options: Mapping[str, Words]
    characters: frozenset[str]


@cache
def vocabulary() -> Vocabulary:
    source = Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8")
    data = tomllib.loads(source)
    return Vocabulary(
        {key: role for role, lists in data["titles"].items() for key in _words(lists).keys},
        {name: _words(lists) for name, lists in data["words"].items()},
        {field: {value: _words(lists) for value, lists in data[field].items()} for field in ("attitude", "mount")},
        {code: _words(lists) for code, lists in data["options"].items()},
        frozenset(sign for sign in source if sign >= "\u3040"),
    )


def _words(lists: Iterable[str]) -> Words:
    return Words(frozenset(key_of(word) for words in lists for word in words.split("|")))
