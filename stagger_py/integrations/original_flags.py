"""Read the original Stagger's command line. The whole of it is checked before any work is done."""

import logging
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from stagger_py.errors import SettingError

_SWITCHES = {
    "-plain": ("plain", True),
    "-preserve": ("preserve", True),
    "-noner": ("names", False),
    "-extendlexicon": ("extend_lexicon", True),
    "-noextendlexicon": ("extend_lexicon", False),
}
_FILES = {"-modelfile": "model", "-trainfile": "corpus", "-devfile": "dev", "-lexicon": "lexicon"}
_NUMBERS = ("-positers", "-neiters", "-posbeamsize", "-nebeamsize")
_RESOURCES = ("-dict", "-embed")
# What each action takes. `-tag` takes further files too.
_ACTIONS = {
    "-train": (),
    "-cross": (),
    "-tag": ("FILE",),
    "-tokenize": ("FILE",),
    "-server": ("HOST", "PORT"),
}
_MAX_PORT = 65535
_log = logging.getLogger(__name__)


class Resource(NamedTuple):
    flag: str
    # pos, ne or all.
    use: str
    path: str


@dataclass(frozen=True)
class Flags:
    model: str | None = None
    corpus: str | None = None
    dev: str | None = None
    lexicon: str | None = None
    extend_lexicon: bool = True
    resources: tuple[Resource, ...] = ()
    # The values of -positers and its like, by flag.
    numbers: dict[str, int] = field(default_factory=dict)
    names: bool = True
    preserve: bool = False
    plain: bool = False


class Action(NamedTuple):
    name: str
    arguments: list[str]
    # As they stood when the action was reached.
    flags: Flags


def parse(arguments: Iterable[str]) -> list[Action]:
    rest = deque(arguments)
    actions: list[Action] = []
    flags = Flags()
    unused: list[str] = []
    while rest:
        flag = rest.popleft()
        if flag in _ACTIONS:
            actions.append(_action(flag, rest, flags))
            unused = []
        else:
            flags = replace(flags, **_option(flag, rest, flags))
            unused.append(flag)
    if not actions:
        raise SettingError(f"nothing to do. End with one of {', '.join(_ACTIONS)}.")
    if "-modelfile" in unused:
        raise SettingError(f"-modelfile must come before {actions[-1].name}.")
    if unused:
        _log.warning("%s has no effect after %s. Put it before.", unused[0], actions[-1].name)
    return actions


def _take(flag: str, rest: deque[str], *names: str) -> list[str]:
    if len(rest) < len(names) or any(
        _is_flag(rest[at]) or not rest[at] for at in range(len(names))
    ):
        raise SettingError(f"expected {flag} {' '.join(names)}.")
    return [rest.popleft() for _ in names]


def _is_flag(argument: str) -> bool:
    return argument.startswith("-") and argument != "-"


def _whole_number(flag: str, text: str, most: int) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text) <= most):
        raise SettingError(f'{flag} takes a whole number up to {most}, not "{text}".')
    return int(text)


def _action(name: str, rest: deque[str], flags: Flags) -> Action:
    arguments = _take(name, rest, *_ACTIONS[name])
    while name == "-tag" and rest and not _is_flag(rest[0]):
        arguments.append(rest.popleft())
    if name == "-server":
        _whole_number(name, arguments[1], _MAX_PORT)
    if name in ("-train", "-cross") and not flags.corpus:
        raise SettingError(f"{name} needs -trainfile FILE before it.")
    if name == "-train" and not flags.model:
        raise SettingError("-train needs -modelfile FILE before it.")
    return Action(name, arguments, flags)


def _option(flag: str, rest: deque[str], flags: Flags) -> dict[str, Any]:
    """The fields of `Flags` that an option changes."""
    if flag in _SWITCHES:
        return dict([_SWITCHES[flag]])
    if flag in _FILES:
        return {_FILES[flag]: _take(flag, rest, "FILE")[0]}
    if flag in _NUMBERS:
        number = _whole_number(flag, _take(flag, rest, "N")[0], 1000)
        if number == 0 and flag != "-neiters":
            raise SettingError(f"{flag} 0 is not supported. Give at least 1.")
        return {"numbers": flags.numbers | {flag: number}}
    if flag in _RESOURCES:
        resource = Resource(flag, *_take(flag, rest, "pos|ne|all", "FILE"))
        if resource.use not in ("pos", "ne", "all"):
            raise SettingError(f'{flag} takes pos, ne or all, not "{resource.use}".')
        return {"resources": (*flags.resources, resource)}
    if flag == "-lang":
        _check_language(*_take(flag, rest, "sv|en|any"))
    elif flag == "-fold":
        _take(flag, rest, "N")
        _log.warning("-fold has no effect, as in the original. See `stagger crossval --fold`.")
    else:
        known = [*_FILES, "-lang", *_RESOURCES, *_NUMBERS, *_SWITCHES, *_ACTIONS]
        raise SettingError(
            f"{flag} is not a flag of the original Stagger, which has {' '.join(known)}. "
            "For the other commands, see `stagger --help`."
        )
    return {}


def _check_language(language: str) -> None:
    if language == "en":
        _log.warning("-lang en: tagging works for any language, but raw text is split as Swedish.")
    elif language not in ("sv", "any"):
        raise SettingError(
            f"-lang {language} is not supported. For text that is already tokenized, use -lang any."
        )
