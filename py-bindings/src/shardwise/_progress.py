import contextlib
from collections.abc import Callable, Iterator

from ._errors import coded_error

Progress = bool | Callable[[int], object]


def check_progress(progress: object) -> None:
    if not isinstance(progress, bool) and not callable(progress):
        raise coded_error("OPTION_INVALID", "progress takes True, False, or a function of the number of rows so far.")


@contextlib.contextmanager
def counting(progress: Progress, label: str, expected: int | None) -> Iterator[Callable[[int], None]]:
    """Gives a function that takes each further number of rows. ``expected`` may be an estimate."""
    rows = 0
    bar = None
    if progress is True:
        from tqdm.auto import tqdm

        bar = tqdm(desc=label, total=expected or None, unit=" rows", unit_scale=True)

    def add(count: int) -> None:
        nonlocal rows
        rows += count
        if callable(progress):
            progress(rows)
        elif bar is not None:
            bar.total = bar.total and max(bar.total, rows)
            bar.update(count)

    with contextlib.nullcontext() if bar is None else bar:
        yield add
        if bar is not None:
            bar.total = rows
