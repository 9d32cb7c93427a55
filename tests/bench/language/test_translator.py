import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.language.translator import Translator

CATALOGUE = {
    "PASS": "ГОДЕН",
    "Part": "Изделие",
    "Length": "Длина",
    "Roughness rz": "Шероховатость Rz",
    "mm": "мм",
    "N": "Н",
    "kgf": "кгс",
    "(repeat)": "(повторно)",
    "Lot {lot}": "Партия {lot}",
    "Serial {serial}": "№ {serial}",
    "The motor stalled.": "Двигатель заклинило.",
    "It is missing. Add it.": "Ключа нет. Добавьте его.",
    "Overload: {force:.4g} N.": "Перегрузка: {force:.4g} Н.",
    "Stopped at {serial}. {cause}": "Остановка на {serial}. {cause}",
    "{cause} There is no verdict.": "{cause} Заключения нет.",
    "Not checked: {names}.": "Не проверялось: {names}.",
    "There is no '{name}'.": "Нет «{name}».",
}
TRANSLATOR = Translator(CATALOGUE)


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ("Overload: 12.5 N.", "Перегрузка: 12,5 Н."),
        ("Stopped at 1.5. Overload: 1e+04 N.", "Остановка на 1.5. Перегрузка: 1e+04 Н."),
        ("The motor stalled. There is no verdict.", "Двигатель заклинило. Заключения нет."),
        ("x (tmcl at COM3): The motor stalled.", "x (tmcl at COM3): Двигатель заклинило."),
        ("The motor stalled.\nOverload: 3 N.", "Двигатель заклинило.\nПерегрузка: 3 Н."),
        ("Lot 7 · Serial 8", "Партия 7 · № 8"),
        ("Length: 2487.5 … 2515 mm", "Длина: 2487,5 … 2515 мм"),
        ("≥ 1.5 kgf (14.71 N)", "≥ 1,5 кгс (14,71 Н)"),
        ("Not checked: length, part.", "Не проверялось: длина, изделие."),
        ("(repeat) The motor stalled.", "(повторно) Двигатель заклинило."),
        ("Not checked: roughness rz.", "Не проверялось: шероховатость Rz."),
        ("(repeat) · The motor stalled.", "(повторно) · Двигатель заклинило."),
        ("B-1 (repeat)", "B-1 (повторно)"),
        ("Nobody has translated this, 4.2.", "Nobody has translated this, 4.2."),
    ],
)
def test_nested_and_joined_messages_are_translated_piece_by_piece(english, russian):
    assert TRANSLATOR.translate(english) == russian


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ("Serial PASS", "№ PASS"),
        ("Serial {x} 1.5", "№ {x} 1.5"),
        ("There is no 'Length'.", "Нет «Length»."),
        ("plan.toml: part: It is missing. Add it.", "plan.toml: part: Ключа нет. Добавьте его."),
    ],
)
def test_serials_quotations_and_keys_stay_as_they_were_typed(english, russian):
    assert TRANSLATOR.translate(english) == russian


def test_a_very_long_text_is_still_translated():
    assert TRANSLATOR.translate("PASS, " * 2000) == "ГОДЕН, " * 2000


@given(st.text(" \n.,:()·xyz{}1", max_size=300))
def test_a_text_with_no_message_in_it_is_untouched(text):
    assert TRANSLATOR.translate(text) == text
