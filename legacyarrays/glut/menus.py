"""The functions that build pop-up menus. Like freeglut's, they do nothing while there is no current menu."""

from typing import Any

from legacyarrays.glut import arguments, fonts
from legacyarrays.glut.arguments import codes, whole
from legacyarrays.glut.popup import Item, Menu
from legacyarrays.glut.session import session


def glutCreateMenu(function: Any) -> int:
    menu = Menu(session.last_menu + 1, arguments.callback("glutCreateMenu", function))
    session.last_menu, session.menu, session.menus[menu.number] = menu.number, menu, menu
    return menu.number


def glutDestroyMenu(menu: Any) -> None:
    doomed, before = session.menus.pop(whole(menu), None), session.menu
    if doomed and doomed.on_destroy:
        session.menu = doomed
        session.call(doomed.on_destroy)
    session.menu = None if before is doomed else before


def glutMenuDestroyFunc(function: Any) -> Any:
    if session.menu:
        session.menu.on_destroy = arguments.callback("glutMenuDestroyFunc", function)
    return function


def glutGetMenu() -> int:
    return session.menu.number if session.menu else 0


def glutSetMenu(menu: Any) -> None:
    session.menu = session.menus.get(whole(menu), session.menu)


def glutGetMenuData() -> Any:
    return session.menu.data if session.menu else None


def glutSetMenuData(data: Any) -> None:
    if session.menu:
        session.menu.data = data


def glutSetMenuFont(menu: Any, font: Any) -> None:
    chosen, found = session.menus.get(whole(menu)), fonts.find("glutSetMenuFont", font, fonts.BitmapFont)
    if chosen and found:
        chosen.font = found


def _add(item: Item) -> None:
    if session.menu:
        session.menu.items.append(item)


def _replace(number: Any, *items: Item) -> None:
    if session.menu and 1 <= whole(number) <= len(session.menu.items):
        session.menu.items[whole(number) - 1 : whole(number)] = items


def glutAddMenuEntry(label: Any, value: Any) -> None:
    _add(Item(codes(label), whole(value)))


def glutAddSubMenu(label: Any, menu: Any) -> None:
    _add(Item(codes(label), whole(menu), opens_menu=True))


def glutChangeToMenuEntry(item: Any, label: Any, value: Any) -> None:
    _replace(item, Item(codes(label), whole(value)))


def glutChangeToSubMenu(item: Any, label: Any, menu: Any) -> None:
    _replace(item, Item(codes(label), whole(menu), opens_menu=True))


def glutRemoveMenuItem(item: Any) -> None:
    _replace(item)


def glutAttachMenu(button: Any) -> None:
    if session.window and session.menu:
        session.window.menus[whole(button)] = session.menu.number


def glutDetachMenu(button: Any) -> None:
    if session.window:
        session.window.menus.pop(whole(button), None)
