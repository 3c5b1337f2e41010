from plans.text import InputError


class Conflict(InputError):
    """The request was sound, but the record is no longer in a state that allows it."""
