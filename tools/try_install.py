"""Runs the README's examples on the installed package: `python tools/try_install.py compiled`.

It needs only the standard library, so it also tries a wheel on any platform. A second argument is
a program to run in place of `python -m ldapwire`, such as a frozen one.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# What the README's examples do not reach.
MORE = """\
$ ldapwire --version
ldapwire ... ({build})
$ ldapwire dn encode CN=a
300c310a300806035504030c0161
$ ldapwire filter decode a3070402636e040178
(cn=x)
$ ldapwire filter match (uid=ann) vectors/people.ldif
dn: uid=ann,...
$ ldapwire message decode 30050201014200
message 1: unbindRequest
$ ldapwire cert --field issuer vectors/leaf.pem
CN=demo ca,C=NZ
$ ldapwire capture --html vectors/openldap.pcap
<!DOCTYPE html>...
41 LDAP messages
"""


def blocks(language: str) -> str:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    found = re.findall(rf"(?ms)^```{language}\n(.*?)^```$", readme)
    assert found, f"the README has no {language} example"
    return "".join(found)


def run_commands(program: list[str], examples: str) -> None:
    for command, expected in re.findall(r"(?m)^\$ ldapwire (.*)\n((?:(?!\$ ).*\n)*)", examples):
        arguments = [*program, *shlex.split(command)]
        done = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        found = done.stdout.decode().replace("\r\n", "\n")
        if done.returncode or not doctest.OutputChecker().check_output(
            expected, found, doctest.ELLIPSIS
        ):
            sys.exit(f"ldapwire {command}\nexpected:\n{expected}found:\n{found}")


def run_python(examples: str) -> None:
    test = doctest.DocTestParser().get_doctest(examples, {}, "README.md", None, 0)
    if doctest.DocTestRunner().run(test).failed:
        sys.exit(1)


def main(build: str, *program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:  # away from the sources
        shutil.copytree(ROOT / "vectors", Path(folder, "vectors"))
        os.chdir(folder)
        try:
            commands = MORE.format(build=build) + blocks("console")
            run_commands([*program] or [sys.executable, "-m", "ldapwire"], commands)
            run_python(blocks("pycon"))
        finally:
            os.chdir(ROOT)  # Windows cannot remove the current folder
    print(f"the README's examples run on the {build} build")


if __name__ == "__main__":
    main(*sys.argv[1:])
