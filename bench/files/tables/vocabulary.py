"""The words that labs put in their tables, in English, Russian and German."""

import re
from collections.abc import Collection
from enum import IntEnum

from bench.files.tables.headings import words
from bench.files.tables.units import unit_spelt

SURE_SERIAL = (
    *("serial", "serial number", "serial no", "serial nr", "s/n", "sn", "ser no", "seriennummer"),
    *("серийный номер", "серийный №", "заводской номер", "заводской №", "зав. №"),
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
    *("№", "nr", "number", "№ п/п", "part no", "part number", "teil"),
)
"""The likeliest first."""
CHARACTERISTIC = (
    *("characteristic", "characteristics", "feature", "parameter", "dimension", "merkmal"),
    *("показатель", "параметр", "характеристика", "наименование показателя"),
)
UNIT = (
    "unit",
    "units",
    "uom",
    "einheit",
    "ед",
    "ед изм",
    "единица",
    "единицы",
    "единица измерения",
)

_YES = "1 yes y ok pass passed true good go accept accepted io ja ✓ ✔ да ок годен годно истина"
_NO = (
    "0 no n nok notok ng nogood fail failed false bad nogo reject rejected nio nein ✗ ✘ "
    "нет брак негоден негодно ложь"
)
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)

_SURE = re.compile(
    "nominal|usl|lsl|ucl|lcl|utl|ltl|limits?|tol|tolerances?|spec|specification|minimum|maximum"
    "|least|greatest|smallest|largest|lowest|highest|mean|averages?|avg|xbar|median|range|stdev"
    "|stddev|sigma|σ|deviation|variance|totals?|subtotal|sum|count|cpk|ppk"
    "|sollwert|sollmass|nennmass|nennwert|toleranz|grenze|grenzwert|abmass|osg|usg|mittelwert"
    "|spannweite|standardabweichung|abweichung|summe"
    "|номинал|номинальн..|допуск|предел|граница|отклонение|минимум|максимум|минимальн.."
    "|максимальн..|наименьш..|наибольш..|среднее|медиана|размах|ско|итого|всего|сумма|норма"
)
_DOUBTFUL = re.compile(
    "min|max|nom|target|upper|lower|high|low|ave|std|dev|sd|cv|cp|pp|ul|ll|ot|ut|soll|ogw|ugw"
    "|мин|макс|ср|нгд|вгд"
)
_FILLING = re.compile(
    "values?|size|standard|st|of|the|plus|minus|grand|overall|part|control|x|bar|obere.?|untere.?"
    "|значение|знач|размер|верхн..|нижн..|стандартное|предельное|допуска|арифметическое"
)
_SIGNS = ("±", "+/-", "+-", "x\u0304", "X\u0304", "x\u0305", "X\u0305")
_LONGEST_LABEL = 60


class Summary(IntEnum):
    """How surely a label says that its row or column holds a limit or a statistic."""

    NO = 0
    LETTER = 1
    """Such as R for a range, which may as well be a serial."""
    DOUBTFUL = 2
    """Such as Max, who may be an operator."""
    SURE = 3


def summary_in(label: str, names: Collection[str] = ()) -> Summary:
    """`names` are the words of characteristics, as in 'Mean diameter'."""
    said = words(label) if len(label) <= _LONGEST_LABEL else ""
    if label.replace(" ", "") in _SIGNS:
        return Summary.SURE
    if said in ("r", "s", "n"):
        return Summary.LETTER
    tokens = said.split()
    rest = [each for each in tokens if not (_SURE.fullmatch(each) or _DOUBTFUL.fullmatch(each))]
    if said in names or not all(_FILLING.fullmatch(w) or unit_spelt(w) or w in names for w in rest):
        return Summary.NO
    if said == "x bar" or any(map(_SURE.fullmatch, tokens)):
        return Summary.SURE
    return Summary.DOUBTFUL if len(rest) < len(tokens) else Summary.NO


def answer_in(cell: str) -> bool | None:
    """Whether a cell says yes or no, if it says either."""
    return _ANSWERS.get(re.sub(r"(?<=[^\W\d])[\s.-]+", "", cell.casefold()))
