"""Calls `ucp serve` with language_tool_python. Usage: python_client.py ADDRESS"""

import sys

import language_tool_python

TEXT = "😀 A & B + 5 %. Hon har köpte en ny hus."

tool = language_tool_python.LanguageTool("sv", remote_server=sys.argv[1], mother_tongue="sv")
assert tool.correct(TEXT) == "😀 A & B + 5 %. Hon har köpt ett nytt hus.", tool.correct(TEXT)
assert "supinum" in tool.check(TEXT)[0].message
tool.disabled_rules.add("verb-ha")
assert [match.replacements for match in tool.check(TEXT)] == [["ett nytt hus"]]
