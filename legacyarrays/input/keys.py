"""The keys of a US keyboard, and the names by which users may give them."""

import difflib
import string
from typing import NamedTuple


class Key(NamedTuple):
    name: str
    symbol: int  # the X11 keysym, which pyglet uses too
    scancode: int  # the USB usage ID, which SDL uses too
    text: str = ""  # what it types
    shifted: str = ""  # and what it types with Shift


def _typing(characters: str, shifted: str, first_scancode: int) -> list[Key]:
    pairs = enumerate(zip(characters, shifted, strict=True), first_scancode)
    return [Key(plain, ord(plain), scancode, plain, other) for scancode, (plain, other) in pairs]


_OTHERS = {
    "enter": (0xFF0D, 40), "escape": (0xFF1B, 41), "backspace": (0xFF08, 42), "tab": (0xFF09, 43),
    "pause": (0xFF13, 72), "insert": (0xFF63, 73), "home": (0xFF50, 74), "page_up": (0xFF55, 75),
    "delete": (0xFFFF, 76), "end": (0xFF57, 77), "page_down": (0xFF56, 78), "right": (0xFF53, 79),
    "left": (0xFF51, 80), "down": (0xFF54, 81), "up": (0xFF52, 82), "kp_enter": (0xFF8D, 88),
    "left_control": (0xFFE3, 224), "left_shift": (0xFFE1, 225), "left_alt": (0xFFE9, 226),
    "left_super": (0xFFEB, 227), "right_control": (0xFFE4, 228), "right_shift": (0xFFE2, 229),
    "right_alt": (0xFFEA, 230), "right_super": (0xFFEC, 231),
}  # fmt: skip
_KEYPAD = {"divide": "/", "multiply": "*", "subtract": "-", "add": "+"}
KEYS = {
    key.name: key
    for key in (
        *_typing(string.ascii_lowercase + "1234567890", string.ascii_uppercase + "!@#$%^&*()", 4),
        *_typing("-=[]\\", "_+{}|", 45),
        *_typing(";'`,./", ':"~<>?', 51),
        Key("space", 32, 44, " ", " "),
        *(Key(f"f{number + 1}", 0xFFBE + number, 58 + number) for number in range(12)),
        *(Key(f"kp_{name}", 0xFF80 + ord(sign), at, sign, sign) for at, (name, sign) in enumerate(_KEYPAD.items(), 84)),
        *(Key(name, *numbers) for name, numbers in _OTHERS.items()),
    )
}
SHIFT = "left_shift"
# Maps each modifier key to "shift", "control", "alt" or "super".
MODIFIERS = {name: name.partition("_")[2] for name in KEYS if name.startswith(("left_", "right_"))}

_ALIASES = {
    "return": "enter", "esc": "escape", "del": "delete", "shift": SHIFT, "ctrl": "left_control",
    "control": "left_control", "alt": "left_alt", "super": "left_super", "meta": "left_super", "plus": "+",
    "minus": "-", "comma": ",", "period": ".",
    **{f"arrow{side}": side for side in ("left", "right", "up", "down")},
}  # fmt: skip
_NAMES = {name.replace("_", ""): name for name in KEYS if len(name) > 1} | _ALIASES
_BY_CHARACTER = {" ": "space", "\n": "enter", "\r": "enter", "\t": "tab", "\b": "backspace", "\x1b": "escape"}
_SHIFTED = {key.shifted: name for name, key in KEYS.items() if len(name) == 1}
_FIRST_UNICODE_SYMBOL = 0x1000000


def key_named(name: str) -> Key:
    """Returns the key. A character that the keyboard lacks gets a synthetic key."""
    if name in KEYS:
        return KEYS[name]
    return Key(name, ord(name) + _FIRST_UNICODE_SYMBOL * (ord(name) > 255), 0, name, name)


def for_character(character: str) -> list[str]:
    """The keys that type it, in the order in which they go down."""
    if character in _SHIFTED:
        return [SHIFT, _SHIFTED[character]]
    if character not in _BY_CHARACTER and not character.isprintable():
        raise ValueError(f"no key types {character!r}")
    return [_BY_CHARACTER.get(character, character)]


def _single(name: str) -> list[str]:
    known = name if len(name) == 1 else _NAMES.get(name.lower().replace("_", "").replace(" ", ""))
    if known is None:
        close = difflib.get_close_matches(name.lower(), [*KEYS, *_ALIASES], 1)
        raise ValueError(f"there is no key named {name!r}" + (f". Did you mean {close[0]!r}?" if close else ""))
    return for_character(known) if len(known) == 1 else [known]


def parse(combination: str) -> list[str]:
    """The keys of a combination such as "ctrl+s", in the order in which they go down."""
    if not isinstance(combination, str):
        raise TypeError(f"a key is given by its name, such as 'space' or 'a', not by {combination!r}")
    *first, last = combination[:-1].split("+")
    return list(dict.fromkeys(key for name in (*first, last + combination[-1:]) for key in _single(name)))
