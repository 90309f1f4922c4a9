"""JUnit XML: one test case for each claim."""

from collections.abc import Sequence
from xml.etree import ElementTree

from verifier.engines.outcome import Verdict
from verifier.report import prose, tree
from verifier.run.result import ClaimResult


def explanation(result: ClaimResult) -> str:
    """Everything said against a claim, as plain lines."""
    sentences: list[prose.Sentence] = [[f"{result.id}: {result.verdict} {prose.expectation(result)}".strip()]]
    for part in result.parts:
        for steps, findings in prose.part_findings(part):
            sentences += [[f"case {part.id}, " * bool(part.id), f"{step.verdict}: {step.text}"] for step in steps]
            sentences += [["  ", *sentence] for sentence in findings]
    sentences += tree.overview(result) + prose.closing(result)
    return "\n".join(prose.printable("".join(sentence)) for sentence in sentences)


def _tag(result: ClaimResult) -> str | None:
    """What is as expected but no pass is skipped, as pytest reports an expected failure."""
    if result.verdict is Verdict.ERROR:
        return "error"
    return "failure" if not result.as_expected else None if result.verdict.result == "pass" else "skipped"


def junit_report(results: Sequence[ClaimResult]) -> str:
    root = ElementTree.Element("testsuites")
    tags = list(map(_tag, results))
    totals = {"errors": tags.count("error"), "failures": tags.count("failure"), "skipped": tags.count("skipped")}
    suite = ElementTree.SubElement(root, "testsuite", {k: str(v) for k, v in totals.items()}, name="verifier")
    suite.set("tests", str(len(results)))
    for result, tag in zip(results, tags, strict=True):
        paper, _, name = prose.printable(result.id).rpartition("/")
        case = ElementTree.SubElement(suite, "testcase", classname=paper, name=name, time=f"{result.seconds:.3f}")
        if tag:
            text = explanation(result)
            ElementTree.SubElement(case, tag, message=text.partition("\n")[0]).text = text
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
