"""Lets a value that has a text form be a field of a pydantic model. Only pydantic calls this."""

from collections.abc import Callable
from typing import Any


class PydanticField:
    """For a class with `parse`. A field takes a value or its text, and its JSON is that text."""

    __slots__ = ()

    @classmethod
    def __get_pydantic_core_schema__(cls: Any, source: Any, handler: Any) -> Any:
        from pydantic_core import PydanticSerializationUnexpectedValue, core_schema

        def validate(given: object, as_text: Callable[[object], str]) -> object:
            value = given if isinstance(given, cls) else cls.parse(as_text(given))
            if not isinstance(value, cls):  # the field's class is one kind of filter
                raise ValueError(f"found {type(value).__name__}; expected {cls.__name__}")
            return value

        def own_value(value: object) -> object:
            if not isinstance(value, cls):  # it is for another member of a union
                raise PydanticSerializationUnexpectedValue(f"expected {cls.__name__}")
            return value

        # A model's settings for its strings must not edit the text.
        text = core_schema.str_schema(strip_whitespace=False, to_lower=False, to_upper=False)
        # This writes text in JSON alone. Elsewhere it keeps the value, even a dataclass, whole.
        written = core_schema.str_schema(serialization=core_schema.to_string_ser_schema())
        dump = core_schema.plain_serializer_function_ser_schema(own_value, return_schema=written)
        return core_schema.no_info_wrap_validator_function(validate, text, serialization=dump)
