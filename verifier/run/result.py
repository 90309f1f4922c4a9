"""The result of checking one claim. It holds only text and numbers, so it can cross between processes."""

from dataclasses import asdict, dataclass, field

from verifier.engines.outcome import Evidence, ValueTable, Verdict

DEFAULT_TIMEOUT = 300.0


@dataclass(frozen=True)
class Options:
    engine: str | None = None
    cross_check: bool = False
    timeout: float = DEFAULT_TIMEOUT
    seed: int = 0

    def as_flags(self) -> list[str]:
        """The command-line flags that give these options."""
        flags = []
        for name, default in asdict(Options()).items():
            if (value := getattr(self, name)) != default:
                flags += ["--" + name.replace("_", "-"), *([] if value is True else [str(value)])]
        return flags


@dataclass
class StepResult:
    text: str
    verdict: Verdict
    message: str = ""
    evidence: Evidence | None = None


@dataclass
class ClaimResult:
    id: str
    verdict: Verdict
    message: str = ""
    title: str = ""
    source: str = ""
    note: str = ""
    corrected_by: str = ""
    expect: str = "holds"
    scope: tuple[str, ...] = ()
    sample: tuple[str, ...] = ()
    engines: list[str] = field(default_factory=list)
    instances: int = 0
    samples: int | None = None
    seed: int | None = None
    seconds: float = 0.0
    steps: list[StepResult] = field(default_factory=list)
    witness: Evidence | None = None
    table: ValueTable | None = None
    remarks: list[str] = field(default_factory=list)

    @property
    def as_expected(self) -> bool:
        return meets(self.expect, self.verdict)

    @property
    def decisive_step(self) -> StepResult | None:
        return next((step for step in self.steps if step.verdict is self.verdict), None)


@dataclass(frozen=True)
class Progress:
    """`result` is what stands if the claim is stopped now."""

    result: ClaimResult
    activity: str
    clock_is_running: bool


def meets(expect: str, verdict: Verdict) -> bool:
    if verdict is Verdict.SKIPPED:
        return True
    if expect == "refuted":
        return verdict is Verdict.REFUTED
    return verdict.result == "pass" or (expect == "open" and verdict is Verdict.UNDECIDED)


def exit_code(results: list[ClaimResult]) -> int:
    if any(result.verdict is Verdict.ERROR for result in results):
        return 2
    return 0 if all(result.as_expected for result in results) else 1
