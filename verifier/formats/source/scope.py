"""The names that a source file has defined so far. Any other name is the claim's."""

from dataclasses import replace

from verifier.errors import InputError
from verifier.formats.setting import Setting, root_of
from verifier.formats.source.values import Domain, Scalar, Unknown, Value
from verifier.language.vocabulary.fields import GF

_ROOTS = ("gen(", "primitive_element(")


class Scope:
    def __init__(self, setting: Setting) -> None:
        self.names: dict[str, Value] = {}
        self._setting = setting

    def defines(self, name: str) -> bool:
        return name in self.names

    def is_claims(self, name: str) -> bool:
        return name in self._setting.bound

    def value(self, name: str) -> Value:
        owner = self.names.get(name.removesuffix(".1"))
        if name.endswith(".1") and isinstance(owner, Domain):
            return self.generator(owner)
        if name == "$.1":
            domains = {each for each in self.names.values() if isinstance(each, Domain) and not each.shape}
            return self.generator(*domains) if len(domains) == 1 else Scalar(name)
        value = self.names.get(name, Scalar(name))
        if isinstance(value, Unknown):
            raise InputError(f"`{name}` comes from line {value.line}, which is not understood")
        return replace(value, text=value.enclosed) if isinstance(value, Scalar) and name in self.names else value

    def assign(self, name: str, value: Value) -> None:
        """A generator that the claim names too keeps that name. Its field is checked against the claim's."""
        kind = self._setting.symbols.get(name)
        is_symbol = isinstance(value, Scalar) and value.text.startswith(("var(",) if kind == "var" else _ROOTS)
        self.names[name] = (
            replace(value, text=name) if isinstance(value, Scalar) and kind in ("gen", "var") and is_symbol else value
        )

    def generator(self, domain: Domain) -> Scalar:
        ring = domain.ring
        if ring is None or not ring.is_field:
            raise InputError("its field is not named, so its generator is unknown")
        field = GF(ring.order, ring.modulus)
        if domain.is_polynomials:
            return Scalar(f"var({ring})", ring)
        if field.degree == 1:
            raise InputError("a prime field has no generator to name")
        return Scalar(root_of(field), replace(ring, modulus=ring.modulus or ""))

    def of(self, function: str, domain: Domain) -> Scalar | None:
        """The element that a function of a field gives."""
        if function in ("Indeterminate", "X"):
            return self.generator(replace(domain, is_polynomials=True))
        if function in ("PrimitiveElement", "PrimitiveRoot") and domain.ring and not domain.ring.modulus:
            return Scalar(f"primitive_element({domain.ring})", replace(domain.ring, modulus=""))
        return None
