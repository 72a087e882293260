"""BM25 as SQLite's FTS5 works it out, so that both engines give one order. `ts_rank` ignores rarity."""

from collections.abc import Mapping, Sequence

from workstation.store.database import Database
from workstation.store.engine import Statement
from workstation.store.postgres.searching.spelling import TEXTS, in_its_words, stored, words_of
from workstation.store.searching.expressions import Phrase

_SATURATION = 1.2
_LENGTH_EFFECT = 0.75
_LEAST_RARITY = 1e-6
_HAVING = "FROM lexemes WHERE vector @@ query"
_IN_ORDER = in_its_words(" OR ".join(f"strpos({column}, text) > 0" for column in TEXTS.values()))


def best(
    catalogue: Database, among: Statement, phrases: Sequence[Phrase], weights: Mapping[str, float], limit: int
) -> list[int]:
    sought = [words for phrase in phrases if (words := words_of(phrase))]
    weighed = " + ".join(
        f"CASE WHEN strpos({column}, text) > 0 THEN {float(weights[name])}::float8"
        f" * ((octet_length({column}) - octet_length(replace({column}, text, ''))) / octet_length(text))"
        " ELSE 0 END"
        for name, column in TEXTS.items()
    )
    only_hits = "" if among.everything else "AND (number IN (SELECT number FROM hits)) IS TRUE"
    rows = catalogue.rows(
        f"""{among.prelude}, sought AS MATERIALIZED (
            SELECT text, query, total.size::float8 / records AS usual,
                ln((records - counted.n + 0.5)::float8 / (counted.n + 0.5)::float8) AS rarity
            FROM unnest(:texts::text[], :queries::tsquery[], :single::boolean[])
                AS given (text, query, is_word), word_totals AS total,
                LATERAL (SELECT count(*) AS n {_HAVING} AND (is_word OR {_IN_ORDER})) AS counted
            WHERE counted.n > 0
        )
        SELECT number FROM sought,
            LATERAL (SELECT number {_HAVING} {only_hits} OFFSET 0) AS found,
            LATERAL (
                SELECT size, {weighed} AS frequency FROM words WHERE number = found.number OFFSET 0
            ) AS weighed
        WHERE frequency > 0 GROUP BY number
        ORDER BY sum(
            CASE WHEN rarity > 0 THEN rarity ELSE {_LEAST_RARITY} END * (frequency * {_SATURATION + 1}
            / (frequency + {_SATURATION} * ({1 - _LENGTH_EFFECT} + {_LENGTH_EFFECT}::float8 * size / usual)))
        ) DESC, number LIMIT :most""",
        among.parameters
        | {
            "texts": list(map(stored, sought)),
            "queries": [" & ".join(f"'.{word}'" for word in words) for words in sought],
            "single": [len(words) == 1 for words in sought],
            "most": limit,
        },
    )
    return [number for (number,) in rows]
