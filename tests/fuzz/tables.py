import io
import zipfile
from math import isfinite

from tests.fuzz.mutation import mutated, run
from tests.tables.samples import values
from tests.tables.test_forms import FORMS

TEXTS = [form for form in FORMS.values() if isinstance(form, str)]
FILES = [form for form in FORMS.values() if isinstance(form, bytes)]


def damaged_inside(data, rng):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as copy:
        target = rng.choice([*source.namelist(), *["xl/worksheets/sheet1.xml"] * 10])
        for name in source.namelist():
            text = source.read(name).decode()
            copy.writestr(name, mutated(text, rng) if name == target else text)
    return stream.getvalue()


def make(rng):
    if rng.random() < 0.9:
        return mutated(rng.choice(TEXTS), rng).encode(rng.choice(("utf-8", "utf-16", "cp1252")), "replace")
    data = rng.choice(FILES)
    if data.startswith(b"PK") and rng.random() < 0.7:
        return damaged_inside(data, rng)
    at = rng.randrange(len(data))
    return data[:at] + rng.randbytes(rng.randrange(3)) + data[at + 1 :]


def read(data):
    assert all(isinstance(value, str) or isfinite(value) for row in values(data) for value in row.values())


if __name__ == "__main__":
    run(make, read)
