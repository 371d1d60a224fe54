from collections.abc import Iterator
from .series import Drawing
from .tables import Results
def design_figures(results: Results) -> Iterator[Drawing]:
    yield from ()
