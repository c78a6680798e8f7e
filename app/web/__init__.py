"""The HTTP and WebSocket edge: routes, pages, and the words for what the shifts answer."""
