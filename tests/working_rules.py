"""What every working must be, tried as a checking engineer would: with a calculator."""

import ast
import keyword
import math
import re

CALCULATOR = vars(math) | {"min": min, "max": max, "abs": abs, "__builtins__": {}}
LONGEST_FORMULA = 400


def calculate(text, symbols=None):
    return eval(text, CALCULATOR, symbols or {})


def _constants(formula):
    nodes = ast.walk(ast.parse(formula))
    return [node.value for node in nodes if isinstance(node, ast.Constant)]


def _faults_of(step, known):
    if not step.symbol.isidentifier() or keyword.iskeyword(step.symbol):
        yield "is no identifier"
    if step.symbol in known or re.search(r"_no\d+$", step.symbol):
        yield "has two values: give each its own symbol, or use `tagged`"
    if not step.meaning:
        yield "has no meaning"
    if not math.isfinite(step.value):
        yield f"is {step.value}"
    if (step.expression is None) == (step.source is None):
        yield "needs an expression or a source, and not both"
    if step.expression is None:
        return
    if not step.clause:
        yield "has no clause"
    if len(step.formula) > LONGEST_FORMULA:
        yield f"is too long to read: {step.formula}"
    for constant in _constants(step.formula):
        if float(f"{constant:.6g}") != constant:
            yield f"has the unnamed number {constant} in {step.formula}"
    scale = max(map(abs, _constants(step.expression)), default=0)
    for text, symbols in ((step.expression, {}), (step.formula, known)):
        try:
            result = calculate(text, symbols)
        except (ArithmeticError, NameError, TypeError, ValueError) as error:
            yield f"cannot be evaluated as {text}: {error}"
        else:
            if not math.isclose(result, step.value, rel_tol=2e-3, abs_tol=1e-12 * scale):
                yield f"is {step.value}, but {text} gives {result}"


def faults_in_working(check):
    steps, known, faults = check.verified_steps(), {}, []
    for step in steps:
        faults += [f"{step.symbol} {fault}" for fault in _faults_of(step, known)]
        known[step.symbol] = step.value
    roles = {step.role: step for step in steps if step.role}
    wanted = {"demand", "capacity", *(("value", "limit") if check.compared else ())}
    if set(roles) != wanted:
        faults.append(f"The steps have the roles {set(roles)}, not {wanted}")
    for role, step in roles.items():
        if step.unit != check.unit:
            faults.append(f"The {role} is in {step.unit!r}, and the check in {check.unit!r}")
    if check.compared and (check.value <= check.limit + 1e-4) < check.passed:
        faults.append("It passes, though its value is over its limit")
    if check.compared and check.value < check.limit - 1e-4 and not (check.passed or check.reason):
        faults.append("It fails, though its value is under its limit")
    return faults


def assert_sound_working(check):
    faults = faults_in_working(check)
    assert not faults, f"{check.check} of {check.part} ({check.case}): " + "; ".join(faults)
