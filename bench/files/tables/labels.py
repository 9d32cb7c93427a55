"""Whether a label names a limit, a statistic or a remark, and so no part."""

import re
from collections.abc import Collection
from enum import IntEnum

from bench.files.tables.headings import words
from bench.files.tables.units import unit_spelt
from bench.files.tables.vocabulary import UNIT

REMARK = (
    *("description", "method", "gauge", "gage", "tool", "instrument", "equipment", "requirement"),
    *("verdict", "judgement", "judgment", "status", "result", "ok ng", "ok nok", "pass fail"),
    *("remark", "remarks", "note", "notes", "comment", "comments", "qty", "quantity", "date"),
    *("time", "inspector", "operator", "inspected by", "checked by", "measured by", "approved"),
    *("approved by", "signature", "prüfmittel", "bemerkung", "ergebnis", "datum", "prüfer"),
    *("unterschrift", "метод", "средство измерения", "заключение", "примечание", "дата", "подпись"),
    *("контролер", "контролер отк", "начальник отк", "проверил", "判定", "備考", "測定器"),
    *UNIT,
)
"""As `words` gives them."""

_OF_A_GROUP = (
    "mean|averages?|avg|xbar|totals?|subtotal|sigma|σ|mittelwert|summe|среднее|итого|平均値?"
)
"""These may have a number beside them, where 'Spec 2' would be a specimen."""
_SURE = re.compile(
    _OF_A_GROUP + "|nominal|usl|lsl|ucl|lcl|utl|ltl|limits?|[ul]?tol|tolerances?|spec|specs"
    "|specification|minimum|maximum|least|greatest|smallest|largest|lowest|highest|median|range"
    "|stdev|stddev|deviation|variance|variation|sum|count|skewness|kurtosis|anzahl|cpk|ppk|[xх](?:min|max|ср)"
    "|soll(?:wert|mass)|nenn(?:mass|wert)|(?:grösst|kleinst|höchst|mindest)(?:wert|mass)|toleranz"
    "|(?:toleranz|ober|unter)?grenze|grenzwert|abmass|osg|usg|spannweite|stabw|abw"
    "|(?:standard)?abweichung"
    "|номинал|номинальн..|допуск|предел|граница|отклонение|минимум|максимум|минимальн.."
    "|максимальн..|наименьш..|наибольш..|медиана|размах|ско|всего|сумма|норма"
    "|最[大小]値?|標準偏差|範囲|合計|規格値?|(?:規格)?[上下]限値?|公差"
)
_DOUBTFUL = re.compile(
    "min|max|peak|nom|target|drawing|upper|lower|high|low|ave|std|dev|sd|cv|cp|pp|ul|ll|ot|ut"
    "|soll|ogw|ugw|og|ug|mw|ø|мин|макс|ср|нгд|вгд|чертежу?"
)
_FILLING = re.compile(
    "values?|size|standard|st|of|the|plus|minus|grand|overall|part|control|x|r|bar|hi|lo|allowed"
    "|measured|coefficient|obere.?|untere.?|значение|знач|размер|верхн..|нижн..|стандартное"
    "|предельное|допуска|арифм|арифметическое|по|партии"
)
_SIGNS = ("±", "+/-", "+-", "x\u0304", "X\u0304", "x\u0305", "X\u0305")
_BETWEEN_WORDS = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[0-9])(?=σ)|\(n ?= ?[0-9]+\)")
_LONGEST_LABEL = 60


class Summary(IntEnum):
    """How surely a label says that its row or column holds a limit or a statistic."""

    NO = 0
    FAINT = 1
    """Such as R for a range, or 'Limit sample', which may as well be a serial."""
    DOUBTFUL = 2
    """Such as Max, who may be an operator."""
    SURE = 3


def summary_in(label: str, names: Collection[str] = ()) -> Summary:
    """`names` are the words of characteristics, as in 'Mean diameter'."""
    if label.replace(" ", "") in _SIGNS:
        return Summary.SURE
    if len(label) > _LONGEST_LABEL:
        return Summary.NO
    said = words(_BETWEEN_WORDS.sub(" ", label))
    if said in ("r", "s", "n", "ν"):
        return Summary.FAINT
    if said == "x bar":
        return Summary.SURE
    tokens = said.split()
    rest = [each for each in tokens if not (_SURE.fullmatch(each) or _DOUBTFUL.fullmatch(each))]
    if said in names or len(rest) == len(tokens):
        return Summary.NO
    unknown = [w for w in rest if not (_FILLING.fullmatch(w) or unit_spelt(w) or w in names)]
    if not unknown:
        return Summary.SURE if any(map(_SURE.fullmatch, tokens)) else Summary.DOUBTFUL
    if not re.search("[0-9]", said):
        return Summary.FAINT
    of_a_group = any(re.fullmatch(_OF_A_GROUP, each) for each in tokens)
    return Summary.DOUBTFUL if of_a_group and all(map(str.isdigit, unknown)) else Summary.NO


def is_remark(label: str) -> bool:
    """Such as 'Inspector: J. Smith'."""
    return words(label[:_LONGEST_LABEL].partition(":")[0]) in REMARK
