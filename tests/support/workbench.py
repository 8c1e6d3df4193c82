"""Starts a real `ruleproof serve`, and drives its pages."""

import http.client
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import pytest

# CI names the program of an installed wheel.
PROGRAM = (
    [os.environ["RULEPROOF_PROGRAM"]]
    if "RULEPROOF_PROGRAM" in os.environ
    else [sys.executable, "-m", "ruleproof"]
)
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def launch_chromium(playwright):
    """Start the system's Chromium, or else the one that `playwright install` downloads.

    With neither, the test is skipped. In CI it fails, so that the browser tests cannot drop out unnoticed.
    """
    for name in ("chromium", "chromium-browser", playwright.chromium.executable_path):
        program = shutil.which(name)
        if program:
            return playwright.chromium.launch(executable_path=program, args=QUIET)

    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail("Chromium is not installed, and CI must run the browser tests")
    pytest.skip("Chromium is not installed")


class Server(NamedTuple):
    process: subprocess.Popen
    address: str
    origin: str
    folder: object

    def command(self, *arguments):
        """Runs a command of the same install, in the same folder."""
        return subprocess.run(
            [*PROGRAM, *arguments], cwd=self.folder, capture_output=True, text=True, check=False
        )


@contextmanager
def serving(folder, *options):
    (scratch := folder / "tmp").mkdir(exist_ok=True)
    process = subprocess.Popen(
        [*PROGRAM, "serve", "--port", "0", "--no-browser", *options],
        cwd=folder,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(scratch)},
    )
    try:
        address = re.search(r"(http://[^/]+)\S+", process.stdout.readline())
        yield Server(process, address[0], address[1], folder)
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(20)
        process.stdout.close()


def ask(server, path, form=None, token=None, **headers):
    """Send one request with the server's token, and return the response with its body as `text`.

    With a form, the request is a POST. The form is a mapping of fields, or the bytes of a whole body.
    """
    address = urlsplit(server.address)
    if token is None:
        token = address.query.removeprefix("token=")
    all_headers = {
        "Cookie": f"ruleproof-{address.port}={token}",
        "Content-Type": "application/x-www-form-urlencoded",
    }
    for name, value in headers.items():
        all_headers[name.replace("_", "-")] = value

    method = "GET" if form is None else "POST"
    body = urlencode(form, doseq=True) if isinstance(form, dict) else form
    with closing(http.client.HTTPConnection(address.netloc, timeout=60)) as connection:
        connection.request(method, path, body, all_headers)
        response = connection.getresponse()
        response.text = response.read().decode()
    return response


def upload(server, path, files, fields=None):
    """Send files by their fields' names, and return the id under which the workbench keeps them."""
    body = b""
    for field, text in (fields or {}).items():
        body += f'--part\r\nContent-Disposition: form-data; name="{field}"\r\n\r\n{text}\r\n'.encode()
    for field, file in files.items():
        disposition = f'Content-Disposition: form-data; name="{field}"; filename="{file.name}"'
        body += f"--part\r\n{disposition}\r\n\r\n".encode() + file.read_bytes() + b"\r\n"
    response = ask(server, path, body + b"--part--\r\n", Content_Type="multipart/form-data; boundary=part")
    return re.search(r'name="files" value="(\w+)"', response.text)[1]


def running_tasks(html):
    """Return the ids of the tasks that a page shows as still running."""
    return re.findall(r'data-poll="/task\?id=(\w+)"', html)


def task_result(server, task_id):
    """Wait for a task to end, and return the HTML that the workbench then shows for it."""
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        html = ask(server, f"/task?id={task_id}").text  # The server waits a little before it answers.
        if not running_tasks(html):
            return html
    raise AssertionError(f"task {task_id} is still running after two minutes")


def with_results(server, html):
    """Return a page followed by the results of the tasks that it is waiting for."""
    results = [task_result(server, task_id) for task_id in running_tasks(html)]
    return "\n".join([html, *results])


def settled(page):
    """Waits until no answer and no task is awaited."""
    page.wait_for_load_state()
    page.locator("body:not(:has([aria-busy=true], [data-poll]))").wait_for()
