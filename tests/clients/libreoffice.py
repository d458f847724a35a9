"""Has headless LibreOffice proofread through `ucp serve`. Usage: libreoffice.py ADDRESS"""

import os
import subprocess
import sys
import tempfile
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import Locale

TEXT = "A & B + 5 % är 100%41 😀 och hon har köpte en ny hus."
PIPE = f"pipe,name=ucp{os.getpid()};urp;"


def connect():
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    deadline = time.monotonic() + 120
    while True:
        try:
            return resolver.resolve(f"uno:{PIPE}StarOffice.ComponentContext")
        except NoConnectException:
            assert time.monotonic() < deadline, "LibreOffice does not start"
            time.sleep(0.2)


def proofread(make):
    path = PropertyValue(Name="nodepath", Value="/org.openoffice.Office.Linguistic/GrammarChecking/LanguageTool")
    provider = make("com.sun.star.configuration.ConfigurationProvider")
    settings = provider.createInstanceWithArguments("com.sun.star.configuration.ConfigurationUpdateAccess", (path,))
    settings.BaseURL, settings.IsEnabled = sys.argv[1] + "v2", True
    settings.commitChanges()
    checker, swedish = make("org.openoffice.lingu.LanguageToolGrammarChecker"), Locale("sv", "SE", "")
    assert checker.hasLocale(swedish)
    units = TEXT.encode("utf-16-le")
    errors = checker.doProofreading("document", TEXT, swedish, 0, len(units) // 2, ()).aErrors
    words = [units[2 * it.nErrorStart : 2 * (it.nErrorStart + it.nErrorLength)].decode("utf-16-le") for it in errors]
    assert words == ["köpte", "en ny hus"], words
    assert [it.aSuggestions for it in errors] == [("köpt",), ("ett nytt hus",)]


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
    command = ["soffice", "--headless", "--norestore", f"-env:UserInstallation=file://{profile}", f"--accept={PIPE}"]
    office = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
    try:
        context = connect()
        proofread(lambda name: context.ServiceManager.createInstanceWithContext(name, context))
    finally:
        os.killpg(office.pid, 15)
        office.wait()
