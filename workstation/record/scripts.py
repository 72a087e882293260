"""Titles and names in their own script, which MARC keeps in 880 beside the romanized field."""

from workstation.record.marc import Field, Record


def under_own_tag(field: Field) -> Field:
    """An 880 as the field that it stands for; any other as it is."""
    tag = field.get("6").strip()[:3] if field.tag == "880" else ""
    return field._replace(tag=tag) if len(tag) == 3 and tag.isdigit() and tag >= "010" else field


def in_own_script(record: Record) -> Record:
    """A record of its 880s alone."""
    return record.with_fields(map(under_own_tag, record.all("880")))
