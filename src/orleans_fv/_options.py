"""Python's arguments as the command's options."""

import os
from dataclasses import dataclass

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Cluster:
    """A cluster that needs more than its address. What is left out comes from the environment, as for the command."""

    address: str
    """Its Redis, such as "localhost:6379"."""
    name: str | None = None
    """Tells apart clusters that share a Redis."""
    wait: str | float | None = None
    """How long to wait for it to start: seconds, or text such as "5min"."""
    tls: PathLike | None = None
    """A folder with tls.crt, tls.key and ca.crt."""
    redis_ca: PathLike | None = None
    """The authority that signed Redis's certificate."""


def options(**values: object) -> list[str]:
    """Those that are not None, with paths as text."""
    return [
        word
        for name, value in values.items() if value is not None
        for word in ("--" + name.replace("_", "-"), os.fspath(value) if isinstance(value, os.PathLike) else str(value))
    ]


def resource_options(threads: int | None, memory: str | float | None, cluster: str | Cluster | None = None) -> list[str]:
    words = options(threads=threads, memory=memory if memory is None or isinstance(memory, str) else f"{memory / 1e6}MB")
    if not isinstance(cluster, Cluster):
        return words + options(cluster=cluster)
    wait = cluster.wait if cluster.wait is None or isinstance(cluster.wait, str) else f"{cluster.wait:f}s"
    return words + options(cluster=cluster.address, cluster_name=cluster.name, wait=wait, tls=cluster.tls, redis_ca=cluster.redis_ca)
