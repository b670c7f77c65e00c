"""The output folder: certificates, findings.jsonl, and the record of each entry from which a run resumes.

A record is written in one step, after its certificates. findings.jsonl is made anew by every run, so it cannot repeat
a finding.
"""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Any

from certdf import files
from certdf.certificate import Certificate
from certdf.errors import CertdfError, InputError
from certdf.files import writing_to
from certdf.oeis.auditing.findings import LineFinding
from certdf.oeis.reading.entries import Entry

_KEYS = ("entry", "line", "kind", "verdict", "file", "text", "reading", "assumes", "detail", "statement")
_SCRATCH = re.compile(r"\.(.*\.json|findings\.jsonl|[0-9a-f]{64})\.[0-9a-f]{8}\.part")


def certificate_name(finding: LineFinding) -> str | None:
    """A plain file name. Its digest separates the claims of one line, and the versions of one entry."""
    if finding.certificate is None:
        return None
    entry = re.sub(r"[^A-Za-z0-9]", "_", finding.entry)[:20]
    return f"{entry}-{finding.line}-{_digest(finding.certificate.text)[:12]}.json"


def json_line(finding: LineFinding, saved: bool) -> str:
    keys = {key: getattr(finding, key) for key in _KEYS}
    return json.dumps({**keys, "certificate": certificate_name(finding) if saved else None})


class ResultFolder:
    def __init__(self, path: files.PathLike, version: str) -> None:
        self._version = version
        self.path = Path(path)
        self.findings = self.path / "findings.jsonl"
        self._records = self.path / ".progress"

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Make the folder, keep other runs out of it, and clear away what a killed run had half written."""
        with writing_to(self.path):
            self._records.mkdir(parents=True, exist_ok=True)
            lock = open(self._records / "lock", "wb")  # noqa: SIM115
        with lock:
            self._lock(lock.fileno())
            for folder in (self.path, self._records):
                with writing_to(folder), os.scandir(folder) as listing:
                    for file in listing:
                        if _SCRATCH.fullmatch(file.name):
                            os.unlink(file.path)
            yield

    def _lock(self, descriptor: int) -> None:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):  # some network file systems have no locks
                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise InputError(f"another audit is writing to {str(self.path)!r}") from None

    def fingerprint(self, entry: Entry, settings: Any) -> str:
        return _digest(json.dumps([self._version, astuple(entry), astuple(settings)]))

    def save_certificates(self, findings: Iterable[LineFinding]) -> None:
        for finding in findings:
            if finding.certificate is not None:
                finding.certificate.save(self.path / str(certificate_name(finding)))

    def remember(self, key: str, findings: Iterable[LineFinding]) -> None:
        body = json.dumps([{**asdict(finding), "certificate": certificate_name(finding)} for finding in findings])
        files.write_text(self._records / key, f"{_digest(key + body)}\n{body}")

    def recall(self, key: str) -> tuple[LineFinding, ...] | None:
        """None unless the record and all its certificates are there as they were written."""
        try:
            digest, _, body = (self._records / key).read_text("ascii").partition("\n")
            return tuple(map(self._restored, json.loads(body))) if digest == _digest(key + body) else None
        except (OSError, ValueError, TypeError, KeyError, CertdfError):
            return None

    def _restored(self, fields: dict[str, Any]) -> LineFinding:
        name = fields["certificate"]
        certificate = name and Certificate.load(self.path / os.path.basename(name))
        finding = LineFinding(**{**fields, "ratios": tuple(map(tuple, fields["ratios"])), "certificate": certificate})
        if certificate_name(finding) != name:
            raise ValueError("the certificate has changed")
        return finding


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
