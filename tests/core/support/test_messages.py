import ast
import pickle
from string import Formatter

import pytest

from service_life.core import Refusal
from service_life.core.support.messages import Message, templates
from support import source_files

NODES = [node for path in source_files() for node in ast.walk(ast.parse(path.read_bytes()))]


def calls(*names):
    every = (node for node in NODES if isinstance(node, ast.Call) and node.args)
    return [node for node in every if ast.unparse(node.func).rpartition(".")[2] in names]


def literals(argument):
    if isinstance(argument, ast.IfExp):
        return [*literals(argument.body), *literals(argument.orelse)]
    return [argument] if isinstance(argument, ast.Constant | ast.JoinedStr) else []


def test_each_message_is_made_from_a_known_code_with_all_its_figures():
    made = [
        (call, code)
        for call in calls("Message", "_message", "Refusal", "Placeholder")
        for code in literals(call.args[0])
    ]
    assert len(made) > 400
    for call, code in made:
        assert getattr(code, "value", None) in templates(), ast.unparse(call)
        given = {keyword.arg for keyword in call.keywords}
        needed = {name for _, name, _, _ in Formatter().parse(templates()[code.value]) if name}
        assert None in given or needed <= given, ast.unparse(call)


def test_no_words_are_left_over():
    assert templates().keys() - {node.value for node in NODES if isinstance(node, ast.Constant)} == set()


def test_operators_and_cells_report_no_words_of_their_own():
    reports = calls("report", "apply", "bad", "refusal", "poll_message_set")
    assert [ast.unparse(call) for call in reports if literals(call.args[-1])] == []


def test_figures_are_put_into_words():
    message = Message("short-life", life=5 / 12, short_by=24.58, design_life=25, of=Message("of-services"))
    assert message == "It lasts 5 months: 24.6 years short of the 25-year design life of services."
    assert (message.code, message.figures["design_life"]) == ("short-life", 25)
    assert [Message("lives-set", count=count).split(" set")[0] for count in (1, 1200)] == ["1 life", "1,200 lives"]


def test_a_users_braces_stay_text():
    assert str(Refusal("not-a-number", text="{text.__class__}")) == "'{text.__class__}' is not a number"


@pytest.mark.parametrize(
    "refusal", [Refusal("about", subject="Life", cause=Refusal("no-value")), Refusal("a {script}'s")]
)
def test_a_refusal_crosses_to_another_process_whole(refusal):
    copy = pickle.loads(pickle.dumps(refusal))
    assert (str(copy), copy.message.code, copy.message.figures) == (
        str(refusal),
        refusal.message.code,
        refusal.message.figures,
    )
