import re
import shlex

import pytest
import typer

from rgc_verify.cli.main import app, join_periods


@pytest.mark.parametrize("name", ["analyze", "stiffness", "prove"])
def test_long_help_comes_in_short_sections_with_two_examples(cli, name):
    command, text = typer.main.get_command(app).commands[name], cli(name, "--help").out
    introduction, *sections = re.split(r"^\S.*:$", text, flags=re.MULTILINE)
    flags = [re.findall(r"^  (--[\w-]+)", section, re.MULTILINE) for section in sections]
    assert max(map(len, flags)) <= 11
    options = [o.opts[0] for o in command.params if o.param_type_name == "option" and not o.hidden]
    assert sorted(flag for section in flags for flag in section) == sorted(options)
    examples = re.findall(rf"^ +rgc-verify {name} (.*)", introduction, re.MULTILINE)
    assert len(examples) == 2
    for example in examples:
        command.make_context(name, join_periods(shlex.split(example)))  # raises on an unknown flag
