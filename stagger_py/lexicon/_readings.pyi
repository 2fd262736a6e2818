from collections.abc import Callable, Iterable

def group_readings(
    rows: Iterable[tuple[str, str, str]], key_of: Callable[[str], str]
) -> tuple[dict[str, int], list[tuple[int, ...]], list[tuple[str, int, str, bool]]]: ...
