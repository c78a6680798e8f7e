"""The least that FastAPI can do: whatever one client sends goes to all, unchecked and unstored."""

import socket
from contextlib import suppress
from itertools import count

import uvicorn
from fastapi import FastAPI, WebSocket, WebSocketDisconnect

app = FastAPI()
clients: list[WebSocket] = []
seqs = count(1)


@app.websocket("/")
async def relay(sender: WebSocket) -> None:
    await sender.accept()
    clients.append(sender)
    await sender.send_json({"type": "state"})
    with suppress(WebSocketDisconnect):
        while True:
            fields, seq = await sender.receive_text(), next(seqs)
            change = f'{fields[:-1]},"seq":{seq}}}'
            for client in clients:
                await client.send_text(change)
            await sender.send_json({"type": "reply", "status": 200, "seq": seq})
    clients.remove(sender)


if __name__ == "__main__":
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
        uvicorn.Server(uvicorn.Config(app, log_level="warning", ws_per_message_deflate=False)).run([listener])
