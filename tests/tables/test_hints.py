"""What the terminal says of a file: how it was understood, or a command that reads it."""

import shlex

import pytest
from click.testing import CliRunner

from pairrank.cli.app import main


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def test_one_line_says_how_the_file_was_understood(write):
    line = run("games", write("Date,home,visitor,hgoal,vgoal / 2020-01-01,X,Y,1,0")).stderr
    assert line.startswith(
        "Read games.csv as: side a 'home', side b 'visitor'; scores 'hgoal' and 'vgoal'"
    )


@pytest.mark.parametrize(
    ("text", "flags", "first_game"),
    [
        ("cited,citing,count / X,Y,3 / Y,X,1", [], "X,Y,1.0,all,,True,3.0"),
        ("us,them,x1,x2,date / X,Y,1,2,01/02/2020 / Y,X,1,2,", [], "X,Y,0.0,all,2020-02-01"),
        ("Ash,Elm / Oak,Yew", [], "Ash,Elm,1.0"),
        ("X,Y,5 / Y,Z,2", [], "X,Y,1.0,all,,True,5.0"),
        ("a:b:outcome / X:Y:0", [], "X,Y,0.0"),
        ("p1,p2,result / X,Y,0 / X,Y,2 / X,Y,1", [], "X,Y,0.5"),
        ("Ash,Elm / Ash,Elm / Elm,Ash", ["--winner", "Ash", "--loser", "Elm"], "Ash,Elm,1.0"),
    ],
)
def test_every_command_in_an_error_works(write, text, flags, first_game):
    refusal = run("games", write(text, "my games.csv"), *flags)
    commands = [shlex.split(line) for line in refusal.stderr.split("\n  pairrank ")[1:]]
    assert refusal.exit_code == 2
    tries = [run(*command) for command in commands]
    assert {result.exit_code for result in tries} == {0}
    assert tries[0].stdout.splitlines()[1].startswith(first_game)


def test_no_hint_leads_to_a_plugin_that_fails_alike(write):
    assert "--plugin" not in run("games", write("home,away,crowd / X,Y,many")).stderr


@pytest.mark.parametrize("flags", [["--sheet", "1"], ["--tau", "0.1"], ["--ties", "n"]])
def test_a_flag_without_effect_is_refused(write, flags):
    refusal = run("games", write("a,b,outcome,n / X,Y,1,1"), *flags)
    assert refusal.exit_code == 2
    assert f"{flags[0]} can have no effect" in refusal.stderr
