"""Which of a setting's commands, its own or a fallback's, work on this unit."""

from collections import Counter

from ...vocabulary.settings import Setting, Value

# A fallback's answer may follow a mere lost reply, so it takes this many to stay.
_ANSWERS_TO_PREFER = 2


class Fallbacks:
    """Remembers the row that has worked, so that the others cost no more time."""

    def __init__(self) -> None:
        # By setting: the place of that row among its forms.
        self._read_by: dict[str, int] = {}
        self._written_by: dict[str, int] = {}
        self._answers: Counter[str] = Counter()

    def to_read(self, setting: Setting) -> list[Setting]:
        """Return the rows to read, in turn, until one gives a value."""
        if not setting.fallbacks:
            return [setting]
        if (place := self._read_by.get(setting.key)) is not None:
            return [setting.forms[place]]
        return [form for form in setting.forms if form.read]

    def answered(self, setting: Setting, form: Setting) -> None:
        """Note which row has given a value."""
        if setting.fallbacks and setting.key not in self._read_by:
            self._answers[setting.key] += 1
            if form is setting or self._answers[setting.key] >= _ANSWERS_TO_PREFER:
                self._read_by[setting.key] = setting.forms.index(form)

    def is_in_doubt(self, setting: Setting) -> bool:
        """Whether its own read has failed, and is still tried before the fallback."""
        return setting.key in self._answers and setting.key not in self._read_by

    def to_write(self, setting: Setting, value: Value) -> list[Setting]:
        """Return the rows that can write a value, the one that last worked first."""
        forms = list(setting.forms)
        if (place := self._written_by.get(setting.key, 0)) < len(forms):
            forms.insert(0, forms.pop(place))
        return [form for form in forms if form.can_write(value)]

    def written(self, setting: Setting, form: Setting) -> None:
        """Note which row has changed its setting."""
        self._written_by[setting.key] = setting.forms.index(form)
