"""The thread on which simulated controllers answer their sockets and scan their routines."""

from __future__ import annotations

import asyncio
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress

from ethernetip.protocol.eip_adapter import EipAdapter

from axisfit_catalog.errors import AxisfitError
from axisfit_plc.simulator.loopback import HOST
from axisfit_plc.simulator.plc import Plc
from axisfit_plc.simulator.services import IDENTITY

_SCAN = 0.005


class _Adapter(EipAdapter):  # type: ignore[misc]
    async def _handle_client(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        # asyncio prints a traceback for each client that is still there at the end, or that sends nonsense.
        with suppress(asyncio.CancelledError, Exception):
            await super()._handle_client(reader, writer)


class Server:
    """Each controller with its port, which is 0 for any that is free. Scans hold `lock`."""

    def __init__(self, plcs: Sequence[tuple[int, Plc]], lock: threading.Lock) -> None:
        self._plcs, self._lock = plcs, lock
        self._listening: Future[list[int]] = Future()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve()), name="axisfit plc", daemon=True)

    def start(self) -> list[int]:
        self._thread.start()
        return self._listening.result()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(1.5)

    async def _serve(self) -> None:
        adapters = []
        try:
            for port, plc in self._plcs:
                adapter = _Adapter(plc.services, IDENTITY)
                try:
                    await adapter.listen(HOST, port)
                except OSError:
                    refusal = f"cannot listen on {HOST}:{port}: another simulator, or RSLinx, may have that port"
                    self._listening.set_exception(AxisfitError(refusal))
                    return
                adapters.append(adapter)
            self._listening.set_result([adapter.port for adapter in adapters])
            await self._scan()
        finally:
            # The adapter's own close waits for every client to leave.
            for adapter in adapters:
                adapter._server.close()

    async def _scan(self) -> None:
        started = time.monotonic()
        while not self._stopping.is_set():
            now = time.monotonic()
            with self._lock:
                for _, plc in self._plcs:
                    plc.scan(now - started)
            await asyncio.sleep(max(_SCAN, time.monotonic() - now))
