"""The errors a caller may want to catch."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause."""


class LimitError(InputError):
    """The input is past a documented limit."""


def require_range(name: str, value: float, least: float, most: float) -> None:
    """Refuse a value outside `least`..`most`; NaN is outside every range."""
    if not least <= value <= most:
        error = LimitError if value > most else InputError
        raise error(f"{name} must be between {least:,} and {most:,}, not {value:,}")


def require_seed(seed: int) -> None:
    require_range("the seed", seed, 0, 2**63 - 1)
