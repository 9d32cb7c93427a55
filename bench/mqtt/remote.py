"""Takes commands from the line, one at a time and each once, and replies to every one."""

import asyncio
from contextlib import suppress
from dataclasses import replace

from acceptance import BadInput
from acceptance.wording import _
from bench.lab.accounts import scripts_login
from bench.mqtt.broker import Broker
from bench.mqtt.commands import Command, Unreadable, read_command
from bench.mqtt.link import Link, Message
from bench.mqtt.reconnect import told
from bench.mqtt.topics import Leaf
from bench.reporting.documents import Document
from bench.service import Conflict, Controller
from bench.service.orders import Stop
from bench.service.requests import Refused, code_of, require_fresh

_MOST_WAITING = 100


class Remote:
    def __init__(self, broker: Broker, controller: Controller) -> None:
        self.is_on = broker.keys.remote_control
        self._station = broker.name
        self._controller = controller
        self._account: str | None = None
        self._turn = asyncio.Lock()
        self._waiting: set[asyncio.Task[None]] = set()
        """These outlive a connection, so that none is left half done."""
        self._replies: asyncio.Queue[Document] = asyncio.Queue(10 * _MOST_WAITING)

    async def hear(self, message: Message, objection: str | None = None) -> None:
        """With an `objection`, only a stop is obeyed."""
        if not message.payload:  # Someone cleared a retained message.
            return
        try:
            command = read_command(message.payload, message.retained, self._station)
        except Unreadable as refusal:
            self._reply(_refusing(refusal, refusal.command_id))
            return
        try:
            if not self.is_on:
                problem = _("Remote control is off. Set remote_control in the station file.")
                raise Refused("off", problem)
            require_fresh(command.request)
            if isinstance(command.order, Stop):
                await asyncio.to_thread(self._stop_at_once, command)
            elif objection:
                raise Conflict(objection)
            elif len(self._waiting) >= _MOST_WAITING:
                raise Conflict(_("Too many commands are waiting."))
        except BadInput as refusal:
            self._reply(_refusing(refusal, command.request.id))
        else:
            task = asyncio.create_task(self._in_turn(command))
            self._waiting.add(task)
            task.add_done_callback(self._waiting.discard)

    async def keep_replying(self, link: Link) -> None:
        while True:
            await link.publish(self._station, Leaf.REPLY, await self._replies.get())

    def _stop_at_once(self, command: Command) -> None:
        """It waits for no other command. In its turn it also stops whatever those have begun."""
        if not self._controller.requests.is_repeat(command.request):
            self._controller.take(command.order, command.by)

    def _take(self, command: Command) -> bool:
        """Where there are accounts, the line acts as the one that the server was started with."""
        if not isinstance(command.order, Stop):
            self._account = self._account or scripts_login(self._controller.records)
        by = replace(command.by, name=self._account or command.by.name)
        return self._controller.take(command.order, by, command.request)

    async def _in_turn(self, command: Command) -> None:
        name = command.request.id
        async with self._turn:
            try:
                repeated = await asyncio.to_thread(self._take, command)
                reply = _marked({"id": name, "accepted": True}, repeated)
            except BadInput as refusal:
                reply = _refusing(refusal, name)
            except Exception as failure:  # noqa: BLE001 - Every command gets a reply.
                reply = _refusing(Refused("failed", told(failure)), name)
            self._reply(reply)

    def _reply(self, reply: Document) -> None:
        with suppress(asyncio.QueueFull):
            self._replies.put_nowait(reply)


def _refusing(refusal: BadInput, command_id: str | None) -> Document:
    reply = {"id": command_id, "accepted": False, "code": code_of(refusal), "error": str(refusal)}
    return _marked(reply, isinstance(refusal, Refused) and refusal.repeated)


def _marked(reply: Document, repeated: bool) -> Document:
    return reply | {"repeated": True} if repeated else reply
