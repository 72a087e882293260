"""SRU servers that a test starts on loopback: a real Zebra, and a mock that misbehaves on request."""

import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support import judge
from workstation.formats.files import write_records
from workstation.record.marc import Record
from workstation.store.documents.servers import Server

ZEBRA_FILES = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nrecordType: dom.dom.xml\nencoding: UTF-8\n",
    "dom.xml": """<dom xmlns="http://indexdata.com/zebra-2.0">
        <input><xmlreader level="1"/></input>
        <extract><xslt stylesheet="index.xsl"/></extract>
        <retrieve name="marcxml"/></dom>""",
    "index.xsl": """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
        xmlns:z="http://indexdata.com/zebra-2.0"><xsl:template match="/"><z:record>
        <z:index name="isbn:w"><xsl:value-of select="//*[@tag='020']"/></z:index>
        <z:index name="author:w"><xsl:value-of select="//*[@tag='100']"/></z:index>
        <z:index name="title:w"><xsl:value-of select="//*[@tag='245']"/></z:index>
        </z:record></xsl:template></xsl:stylesheet>""",
    "cql.properties": "set.dc = dc\nset.bath = bath\nindex.dc.title = 1=title\nindex.dc.creator = 1=author\n"
    "index.bath.isbn = 1=isbn\nrelation.eq = 2=3\nstructure.* = 4=1\nposition.any = 3=3\n",
    "server.xml": "<yazgfs><server><config>zebra.cfg</config>"
    "<cql2rpn>cql.properties</cql2rpn></server></yazgfs>",
}
HELD_ELSEWHERE = [
    Record.from_lines(
        "001 77\n003 OTHER\n020 ## $a 9788437604947\n100 1# $a García Márquez, Gabriel.\n"
        "245 10 $a Cien años de [soledad].\n852 ## $p theirs\n949 ## $a local"
    ),
    *(Record.from_lines(f"100 1# $a Paz, Octavio.\n245 10 $a Obras, tomo {n}.") for n in range(1, 13)),
]


@contextmanager
def zebra(folder):
    for name, content in ZEBRA_FILES.items():
        (folder / name).write_text(content)
    write_records(HELD_ELSEWHERE, folder / "records.xml", "marcxml")
    subprocess.run([judge("zebraidx"), "update", "records.xml"], cwd=folder, check=True, capture_output=True)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [judge("zebrasrv"), "-S", "-f", "server.xml", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.01)
            assert process.poll() is None
            yield Server("Vecina", f"http://127.0.0.1:{port}/Default")
        finally:
            process.kill()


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
