"""Servers that a test starts on loopback: a real Zebra and yaz-ztest, and mocks that misbehave."""

import socket
import socketserver
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support import judge
from workstation.formats.files import write_records
from workstation.record.marc import Record
from workstation.remote.servers import Server

ZEBRA_FILES = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nrecordType: dom.dom.xml\nencoding: UTF-8\n"
    "attset: bib1.att\n",
    "users": "ana:se#/c@ret\n",
    "dom.xml": """<dom xmlns="http://indexdata.com/zebra-2.0">
        <input><xmlreader level="1"/></input>
        <extract><xslt stylesheet="index.xsl"/></extract>
        <retrieve name="marcxml"/></dom>""",
    "index.xsl": """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
        xmlns:z="http://indexdata.com/zebra-2.0"><xsl:template match="/"><z:record>
        <z:index name="isbn:w"><xsl:value-of select="//*[@tag='020']"/></z:index>
        <z:index name="author:w"><xsl:value-of select="//*[@tag='100']"/></z:index>
        <z:index name="title:w"><xsl:value-of select="//*[@tag='245' or @tag='200']"/></z:index>
        </z:record></xsl:template></xsl:stylesheet>""",
    "cql.properties": "set.dc = dc\nset.bath = bath\nindex.dc.title = 1=title\nindex.dc.creator = 1=author\n"
    "index.bath.isbn = 1=isbn\nrelation.eq = 2=3\nstructure.* = 4=1\nposition.any = 3=3\n",
    "server.xml": "<yazgfs><server><config>zebra.cfg</config>"
    """<cql2rpn>cql.properties</cql2rpn><retrievalinfo><retrieval syntax="xml" name="marcxml"/>
        <retrieval syntax="SYNTAX" name="F"><backend syntax="xml" name="marcxml">
        <marc inputformat="xml" outputformat="marc" inputcharset="utf-8" outputcharset="CHARSET"/>
        </backend></retrieval></retrievalinfo></server></yazgfs>""",
}
HELD_ELSEWHERE = [
    Record.from_lines(
        "001 77\n003 OTHER\n020 ## $a 9788437604947\n100 1# $a García Márquez, Gabriel.\n"
        "245 10 $a Cien años de [soledad].\n852 ## $p theirs\n949 ## $a local"
    ),
    Record.from_lines("020 ## $a 0140449132 (pbk.)\n245 00 $a हिन्दी साहित्य"),
    Record.from_lines(
        "020 ## $z 9788437604947\n245 00 $a Another edition, with many more fields." + "\n500 ## $a Note." * 9
    ),
    *(Record.from_lines(f"100 1# $a Paz, Octavio.\n245 10 $a Obras, tomo {n}.") for n in range(1, 13)),
]


@contextmanager
def zebra(folder, records=HELD_ELSEWHERE, syntax="usmarc", charset="utf-8", settings=""):
    """Gives its SRU side; `over_z3950` gives the other."""
    for name, content in ZEBRA_FILES.items():
        (folder / name).write_text(content.replace("SYNTAX", syntax).replace("CHARSET", charset))
    (folder / "zebra.cfg").write_text(ZEBRA_FILES["zebra.cfg"] + settings)
    write_records(records, folder / "records.xml", "marcxml")
    subprocess.run([judge("zebraidx"), "update", "records.xml"], cwd=folder, check=True, capture_output=True)
    with listening(judge("zebrasrv"), "-f", "server.xml", cwd=folder) as port:
        yield Server("Vecina", f"http://127.0.0.1:{port}/Default")


def over_z3950(server, sign_in=""):
    return Server(server.name, server.url.replace("http://", sign_in))


@contextmanager
def listening(*command, cwd=None):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen(
        [*command, "-S", f"tcp:127.0.0.1:{port}"], cwd=cwd, stderr=subprocess.DEVNULL
    ) as process:
        try:
            while process.poll() is None:
                with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.01)
            assert process.poll() is None
            yield port
        finally:
            process.kill()


@contextmanager
def raw_mock(answer):
    """`answer(line)` is given each connection's socket."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                answer(self.request)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield Server("Mock", f"127.0.0.1:{server.server_address[1]}/Default")
        finally:
            server.shutdown()


@contextmanager
def mock(answer):
    """`answer(handler, ended)` writes the reply; `ended` is set when the test is over."""
    ended = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            with suppress(OSError):
                answer(self, ended)

        def reply(self, body=b"", status=200, **headers):
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield Server("Mock", f"http://127.0.0.1:{server.server_port}/db")
        finally:
            ended.set()
            server.shutdown()
