"""S3 on this machine's loopback, served by moto, and what the launcher needs to use it."""

import contextlib
import io
import logging
import os
import re
import subprocess
import tempfile
import threading
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, unquote
from wsgiref.types import StartResponse, WSGIEnvironment

import boto3
from botocore.config import Config
from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import make_server

ROOT = Path(__file__).resolve().parent.parent
CONNECTOR = ROOT / "benchmarks/work/s3-connector"
LOOPBACK = "127.0.0.1"
BUCKET = "reprise"
REGION = "us-east-1"
DUMMY_KEY = "testing"


@dataclass(frozen=True)
class Request:
    """Its keys are those that it addresses, lists, copies from or deletes in bulk."""

    verb: str
    keys: tuple[str, ...]

    @classmethod
    def of(cls, call: WSGIEnvironment) -> "Request":
        query = parse_qs(call["QUERY_STRING"], keep_blank_values=True)
        paths = (call["PATH_INFO"], unquote(call.get("HTTP_X_AMZ_COPY_SOURCE", "")))
        keys = [path.lstrip("/").partition("/")[2] for path in paths] + query.get("prefix", [])
        if "delete" in query:
            body = call["wsgi.input"].read(int(call["CONTENT_LENGTH"]))
            call["wsgi.input"] = io.BytesIO(body)
            keys += re.findall(r"<Key>(.*?)</Key>", body.decode())
        return cls(call["REQUEST_METHOD"], tuple(filter(None, keys)))

    def touches(self, folder: str) -> bool:
        return any(f"{key}/".startswith(f"{folder}/") for key in self.keys)


@dataclass(frozen=True)
class Bucket:
    client: Any
    environment: dict[str, str]
    """The launcher's."""
    requests: list[Request]
    """All that the server has received."""

    def url(self, key: str) -> str:
        return f"s3a://{BUCKET}/{key}"

    def upload(self, folder: Path, prefix: str) -> None:
        for file in filter(Path.is_file, folder.rglob("*")):
            key = f"{prefix}/{file.relative_to(folder)}"
            self.client.put_object(Bucket=BUCKET, Key=key, Body=file.read_bytes())

    def read(self, key: str) -> bytes:
        return bytes(self.client.get_object(Bucket=BUCKET, Key=key)["Body"].read())

    def download(self, prefix: str, folder: Path) -> Path:
        listing = self.client.get_paginator("list_objects_v2")
        for key in listing.paginate(Bucket=BUCKET, Prefix=f"{prefix}/").search("Contents[].Key"):
            if not key.endswith("/"):
                file = folder / key.removeprefix(f"{prefix}/")
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(self.read(key))
        return folder


def connector() -> str:
    """The class path of hadoop-aws, fetched as docs/cluster.md says."""
    pom = ROOT / "cluster-conf/s3-connector.xml"
    subprocess.run(["mvn", "-B", "-q", "-f", pom, f"-DoutputDirectory={CONNECTOR}"], check=True)
    return f"{CONNECTOR}/*"


def core_site(endpoint: str) -> str:
    """The settings of s3.conf. With these keys, endpoint and region S3A asks no other host."""
    conf = (ROOT / "cluster-conf/s3.conf").read_text()
    settings = dict(re.findall(r"(?m)^spark\.hadoop\.(\S+)\s+(\S+)", conf)) | {
        "fs.s3a.endpoint": endpoint,
        "fs.s3a.endpoint.region": REGION,
        "fs.s3a.path.style.access": "true",
        "fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key": DUMMY_KEY,
        "fs.s3a.secret.key": DUMMY_KEY,
    }
    properties = "".join(
        f"<property><name>{name}</name><value>{value}</value></property>\n"
        for name, value in settings.items()
    )
    return f"<configuration>\n{properties}</configuration>\n"


@contextlib.contextmanager
def bucket() -> Iterator[Bucket]:
    """A bucket on a server that lasts as long as the context."""
    jars = connector()
    moto = create_backend_app("s3")
    requests: list[Request] = []
    turn = threading.Lock()

    def serve(call: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        # One at a time: moto can fail on listing a bucket that another request is changing.
        with turn:
            requests.append(Request.of(call))
            return moto(call, respond)

    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server(LOOPBACK, 0, serve, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        endpoint = f"http://{LOOPBACK}:{server.port}"
        client = boto3.client(
            "s3",
            endpoint_url=endpoint,
            region_name=REGION,
            aws_access_key_id=DUMMY_KEY,
            aws_secret_access_key=DUMMY_KEY,
            config=Config(proxies={}),
        )
        client.create_bucket(Bucket=BUCKET)
        with tempfile.TemporaryDirectory() as conf:
            Path(conf, "core-site.xml").write_text(core_site(endpoint))
            environment = {
                **os.environ,
                "REPRISE_CLASSPATH": jars,
                "HADOOP_CONF_DIR": conf,
                "AWS_EC2_METADATA_DISABLED": "true",
                "NO_PROXY": LOOPBACK,
            }
            yield Bucket(client, environment, requests)
    finally:
        server.shutdown()
        server.server_close()
