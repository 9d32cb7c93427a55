"""The words that labs put in their tables, in English, Russian, German and Japanese."""

import re
import unicodedata

SURE_SERIAL = (
    *("serial", "serial number", "serial no", "serial nr", "s/n", "sn", "ser no", "seriennummer"),
    *("серийный номер", "серийный №", "заводской номер", "заводской №", "зав. №"),
    *("serien-nr", "ser nr", "зав. номер", "сер. №", "製造番号", "シリアル番号", "シリアルno"),
)
SERIAL = (
    *SURE_SERIAL,
    "номер",
    *(
        f"{thing} {mark}".strip()
        for mark in ("id", "no", "number", "nr", "name", "")
        for thing in ("sample", "specimen", "piece", "item", "probe")
    ),
    *("part id", "id", "образец", "№ образца", "номер образца", "№ детали", "номер детали"),
    *("№", "nr", "number", "№ п/п", "part no", "part number", "teil", "teil nr", "lfd nr"),
    *("unit no", "unit id", "barcode", "試料番号", "試料no", "番号"),
)
"""The likeliest first."""
CHARACTERISTIC = (
    *("characteristic", "characteristics", "feature", "parameter", "dimension", "merkmal"),
    *("показатель", "параметр", "характеристика", "наименование показателя", "項目", "測定項目"),
)
SUBGROUP = ("subgroup", "subgroup no", "group", "stichprobe", "подгруппа", "выборка", "群")
UNIT = (
    *("unit", "units", "uom", "einheit", "単位"),
    *("ед", "ед изм", "единица", "единицы", "единица измерения"),
)
PLACE = (
    *("x", "y", "z", "a", "b", "c", "d", "i", "ii", "iii", "а", "б", "в", "top", "middle", "mid"),
    *("bottom", "left", "right", "front", "rear", "up", "down", "ascending", "descending"),
    *(
        "pos",
        "position",
        "point",
        "repeat",
        "retest",
        "measured",
        "actual",
        "oben",
        "mitte",
        "unten",
        "ist",
        "верх",
        "низ",
    ),
    *("середина", "факт", "фактический", "фактическая", "измеренный", "измеренная"),
)
"""What tells one reading of a characteristic from another."""

_YES = (
    "1 yes y p ok pass passed true good go accept accepted io ja gut ✓ ✔ ○ 〇 ◯ 合格 良 "
    "да ок годен годна годно годный годная истина соотв соответствует"
)
_NO = (
    "0 no n f nok notok ng nogood fail failed false bad nogo reject rejected nio nein ✗ ✘ × 不合格 "
    "不良 нет брак негоден негодна негодно негодный негодная ложь несоотв несоответствует"
)
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def answer_in(cell: str) -> bool | None:
    """Whether a cell says yes or no, if it says either."""
    said = unicodedata.normalize("NFKC", cell).casefold()
    return _ANSWERS.get(re.sub(r"(?<=[^\W\d])[\s.-]+", "", said))
