"""What an operator does at the panel, with a keyboard and a scanner."""

import re

from playwright.sync_api import expect


def scan(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Enter")


def prompted(page, key):
    expect(page.locator(f"[data-prompt={key}]")).to_be_visible()
    expect(page.locator("[aria-disabled=true]")).to_have_count(0)


def answer(page, key, *presses):
    prompted(page, key)
    for press in presses or ["Enter"]:
        page.keyboard.press(press)


def give_serial(page, unit, serial):
    expect(page.locator("[data-prompt=serial]")).to_contain_text(re.compile(rf"\b{unit}\b"))
    scan(page, serial)
