"""Takes commands from the line, one at a time and each once, and replies to every one."""

import asyncio
from contextlib import suppress

from acceptance import BadInput
from acceptance.wording import _
from bench.control import Conflict, Controller
from bench.mqtt.broker import Broker
from bench.mqtt.commands import Command, Refused, Stop, read_command
from bench.mqtt.ledger import Ledger
from bench.mqtt.link import Link, Message
from bench.mqtt.obeying import obey
from bench.mqtt.persistence import told
from bench.mqtt.topics import Leaf
from bench.output.documents import Document
from bench.records.errors import RecordsError

_MOST_WAITING = 100


class Remote:
    def __init__(self, broker: Broker, controller: Controller) -> None:
        self.is_on = broker.keys.remote_control
        self._station = broker.name
        self._controller = controller
        self._ledger = Ledger(controller.records.database, broker.name)
        self._turn = asyncio.Lock()
        self._waiting: set[asyncio.Task[None]] = set()
        """These outlive a connection, so that none is left half done."""
        self._replies: asyncio.Queue[Document] = asyncio.Queue(10 * _MOST_WAITING)

    async def hear(self, message: Message) -> None:
        if not message.payload:  # Someone cleared a retained message.
            return
        try:
            command = read_command(message.payload, message.retained)
            if not self.is_on:
                problem = _("Remote control is off. Set remote_control in the station file.")
                raise Refused("off", problem, command.id)
            command.require_fresh()
            if isinstance(command.order, Stop):
                await asyncio.to_thread(self._stop_at_once, command)
            elif len(self._waiting) >= _MOST_WAITING:
                raise Refused("conflict", _("Too many commands are waiting."), command.id)
        except Refused as refusal:
            self._reply(_refusing(refusal))
        else:
            task = asyncio.create_task(self._in_turn(command))
            self._waiting.add(task)
            task.add_done_callback(self._waiting.discard)

    async def keep_replying(self, link: Link) -> None:
        while True:
            await link.publish(self._station, Leaf.REPLY, await self._replies.get())

    def _stop_at_once(self, command: Command) -> None:
        """It waits for no other command. In its turn it also stops whatever those have begun."""
        repeated = False
        with suppress(RecordsError, Refused):
            repeated = self._ledger.reply_to(command) is not None
        if not repeated:
            obey(self._controller, command, self._station)

    async def _in_turn(self, command: Command) -> None:
        async with self._turn:
            try:
                reply = await asyncio.to_thread(self._once, command)
            except Refused as refusal:
                reply = _refusing(refusal)
            except Exception as failure:  # noqa: BLE001 - Every command gets a reply.
                reply = _refusing(Refused("failed", told(failure), command.id))
            self._reply(reply)

    def _once(self, command: Command) -> Document:
        if reply := self._ledger.reply_to(command):
            return reply | {"repeated": True}
        self._ledger.begin(command)
        try:
            obey(self._controller, command, self._station)
            reply = {"id": command.id, "accepted": True}
        except Refused as refusal:
            reply = _refusing(refusal)
        except BadInput as refusal:
            code = "conflict" if isinstance(refusal, Conflict) else "invalid"
            reply = _refusing(Refused(code, refusal, command.id))
        with suppress(RecordsError):  # It has been done, and the line must hear so.
            self._ledger.end(command, reply)
        return reply

    def _reply(self, reply: Document) -> None:
        with suppress(asyncio.QueueFull):
            self._replies.put_nowait(reply)


def _refusing(refusal: Refused) -> Document:
    reasons = {"code": refusal.code, "error": str(refusal)}
    return {"id": refusal.command_id, "accepted": False, **reasons}
