"""Counts of loans. They read only what an anonymous loan keeps."""

from workstation.store.database import Database

GROUPS = {
    "day": "lent",
    "month": "substr(lent, 1, 7)",
    "year": "substr(lent, 1, 4)",
    "category": "category",
    "branch": "branch",
    "class": "class_number",
    "material": "material",
    "kind": "kind",
}
_CHOSEN = "lent BETWEEN :first AND :last AND lower(:branch) IN ('', lower(loans.branch))"


def by(catalogue: Database, group: str, first: str, last: str, branch: str) -> list[tuple[str, int, int]]:
    """Each value with its loans and their renewals."""
    query = (
        f"SELECT {GROUPS[group]}, count(*), sum(renewals) FROM loans WHERE {_CHOSEN} GROUP BY 1 ORDER BY 1"
    )
    return catalogue.rows(query, {"first": first, "last": last, "branch": branch})


def most_lent(catalogue: Database, first: str, last: str, branch: str, limit: int) -> list[tuple[int, int]]:
    """Records with their loans. A trip to the bindery is no sign of use."""
    return catalogue.rows(
        "SELECT number, count(*) FROM loans JOIN register ON register.id = copy_id"
        f" WHERE {_CHOSEN} AND kind != 'bindery' AND gone = 0 GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT :limit",
        {"first": first, "last": last, "branch": branch, "limit": limit},
    )


def never_lent(catalogue: Database, first: str, last: str, branch: str) -> list[int]:
    """Records with a copy that could have been lent, and no loan of any copy in the period."""
    rows = catalogue.rows(
        "SELECT number FROM register WHERE gone = 0 AND status NOT IN ('on order', 'lost', 'withdrawn')"
        " AND lower(:branch) IN ('', lower(branch))"
        " EXCEPT SELECT number FROM loans JOIN register ON register.id = copy_id"
        f" WHERE {_CHOSEN} AND kind != 'bindery' ORDER BY 1",
        {"first": first, "last": last, "branch": branch},
    )
    return [number for (number,) in rows]
